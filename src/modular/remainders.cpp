#include "modular/remainders.hpp"

#include "convert/exact.hpp"
#include "support/lazy.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

Word times_modulo(Word a, Word b, Word m) { return static_cast<Word>(__uint128_t{a} * b % m); }

Word word_inverse(Word x, Word m) {
  auto r = static_cast<std::int64_t>(x % m);
  auto next_r = static_cast<std::int64_t>(m);
  std::int64_t s = 1;
  for (std::int64_t next_s = 0; next_r != 0;) {
    const std::int64_t q = r / next_r;
    r = std::exchange(next_r, r - q * next_r);
    s = std::exchange(next_s, s - q * next_s);
  }
  return static_cast<Word>(s) + (s < 0 ? m : 0);
}

}  // namespace

std::shared_ptr<const Remainders> Remainders::of(const std::vector<Word>& primes) {
  static Cache<std::vector<Word>, Remainders> cache;
  const auto make = [&] { return std::make_shared<Remainders>(primes); };
  return primes.size() > 4096 ? make() : cache.get(primes, make);
}

Remainders::Remainders(const std::vector<Word>& primes) : weights_(primes.size()) {
  for (size_t i = 0; i < primes.size(); ++i) {
    if (groups_.empty() || __uint128_t{groups_.back().product} * primes[i] >> 63U != 0)
      groups_.push_back({1, i, i});
    groups_.back().product *= primes[i];
    ++groups_.back().end;
  }
  weigh(build(0, groups_.size()), 1, primes);
  half_ = range() / 2;
}

size_t Remainders::build(size_t first, size_t end) {
  Node node{first, end};
  if (end - first > tuning::remainder_leaf_words) {
    node.left = build(first, (first + end) / 2);
    const size_t right = build((first + end) / 2, end);
    node.product = nodes_[node.left].product * nodes_[right].product;
  } else {
    for (size_t j = first; j < end; ++j) node.product *= groups_[j].product;
    const size_t words = mpz_size(node.product.get_mpz_t());
    node.cofactors.resize((end - first) * words);
    for (size_t j = first; j < end; ++j) {
      mpn_divexact_1(&node.cofactors[(j - first) * words], mpz_limbs_read(node.product.get_mpz_t()),
                     static_cast<mp_size_t>(words), groups_[j].product);
    }
  }
  nodes_.push_back(std::move(node));
  return nodes_.size() - 1;
}

/// `others` is the product of all primes outside the node, modulo those inside.
void Remainders::weigh(size_t index, const mpz_class& others, const std::vector<Word>& primes) {
  const Node& node = nodes_[index];
  if (node.cofactors.empty()) {
    const mpz_class& left = nodes_[node.left].product;
    const mpz_class& right = nodes_[index - 1].product;
    weigh(node.left, others % left * right % left, primes);
    return weigh(index - 1, others % right * left % right, primes);
  }
  const size_t words = mpz_size(node.product.get_mpz_t());
  for (size_t j = node.first; j < node.end; ++j) {
    const Word q = groups_[j].product;
    const Word cofactor = times_modulo(
        mpz_fdiv_ui(others.get_mpz_t(), q),
        mpn_mod_1(&node.cofactors[(j - node.first) * words], static_cast<mp_size_t>(words), q), q);
    for (size_t i = groups_[j].first; i < groups_[j].end; ++i) {
      const Word p = primes[i];
      weights_[i] = q / p * word_inverse(times_modulo(cofactor, q / p, p), p);
    }
  }
}

void Remainders::sum(size_t index, const Word* residues, mpz_class& x) const {
  const Node& node = nodes_[index];
  if (node.cofactors.empty()) {
    mpz_class right;
    sum(node.left, residues, x);
    sum(index - 1, residues, right);
    x = x * nodes_[index - 1].product + right * nodes_[node.left].product;
    return;
  }
  const size_t words = mpz_size(node.product.get_mpz_t());
  Word* const to = mpz_limbs_write(x.get_mpz_t(), static_cast<mp_size_t>(words + 1));
  std::fill_n(to, words + 1, 0);
  for (size_t j = node.first; j < node.end; ++j) {
    __uint128_t t = 0;
    for (size_t i = groups_[j].first; i < groups_[j].end; ++i)
      t += __uint128_t{residues[i]} * weights_[i];
    to[words] +=
        mpn_addmul_1(to, &node.cofactors[(j - node.first) * words], static_cast<mp_size_t>(words),
                     static_cast<Word>(t % groups_[j].product));
  }
  mpz_limbs_finish(x.get_mpz_t(), static_cast<mp_size_t>(words + 1));
}

void Remainders::join(const Word* residues, mpz_class& x) const {
  if (std::all_of(residues, residues + weights_.size(), [](Word r) { return r == 0; })) {
    x = 0;
    return;
  }
  sum(nodes_.size() - 1, residues, x);
  x %= range();
  if (x > half_) x -= range();
}

std::optional<mpz_class> guess_denominator(const mpz_class& x, const mpz_class& range) {
  // rest ≡ ±q·x, and rest·q is below M over the next partial quotient.
  mpz_class before = range;
  mpz_class rest = abs(x);
  mpz_class q_before = 0;
  mpz_class q = 1;
  mpz_class quotient;
  while (bit_length(rest) + 24 >= bit_length(before)) {
    if (sgn(rest) == 0) return std::nullopt;
    mpz_tdiv_qr(quotient.get_mpz_t(), before.get_mpz_t(), before.get_mpz_t(), rest.get_mpz_t());
    mpz_addmul(q_before.get_mpz_t(), quotient.get_mpz_t(), q.get_mpz_t());
    before.swap(rest);
    q_before.swap(q);
  }
  return q;
}

}  // namespace sunzi::detail
