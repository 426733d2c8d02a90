#include "spectral/squaring.hpp"

#include "proof/paths.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

Packed short_form(const Packed& x, Packer& packer) {
  if (x.form() == whole_form) return x;
  if (x.form() == binary_form) {
    const Ball ball(x);
    mpz_class odd(static_cast<mpz_srcptr>(MiddleInteger(ball)));
    const mp_bitcnt_t zeros = mpz_scan1(odd.get_mpz_t(), 0);
    odd >>= zeros;
    return packer.pack(Radix::two, {mpz_limbs_read(odd.get_mpz_t()), mpz_size(odd.get_mpz_t())},
                       x.negative(), ball.exponent + static_cast<long>(zeros));
  }
  if (x.form() == decimal_form && Mantissa(x, Radix::ten).words().front() % 10 != 0)
    return packer.copy(x);
  Exact y = unpacked(x);
  if (y.has_denominator()) {
    const mpz_class common = gcd(y.numerator, y.denominator);
    y.numerator /= common;
    y.denominator = y.denominator == common ? mpz_class() : y.denominator / common;
  }
  const mpz_class ten = 10;
  mpz_ptr top = y.numerator.get_mpz_t();
  y.exponent += static_cast<long>(mpz_remove(top, top, ten.get_mpz_t()));
  if (y.has_denominator()) {
    mpz_ptr bottom = y.denominator.get_mpz_t();
    y.exponent -= static_cast<long>(mpz_remove(bottom, bottom, ten.get_mpz_t()));
  }
  if (std::abs(y.exponent) > most_result_tens) throw_beyond_exponents();
  return packer.pack(std::move(y));
}

}  // namespace

std::optional<Balls> Squaring::operator()(const std::optional<Balls>& a,
                                          const std::optional<Balls>& b) const {
  if (!a || !b) return std::nullopt;
  const Lap lap(done_, products_);
  report_progress("multiplying", static_cast<double>(done_++) / static_cast<double>(products_));
  Balls c = product(*a, *b, bits_, elsewhere_);
  Bound least;
  Bound most;
  for (const Ball& x : c.cells()) {
    least = std::max(least, x.least());
    most = std::max(most, x.most());
  }
  if (least.top() > most_result_twos + 8) throw_beyond_exponents();
  if (most.top() > most_result_twos + 16 || (least.zero() && most.top() >= -most_result_twos))
    return std::nullopt;
  return c;
}

long loss_of_product(const Exacts& a) {
  const bool alike =
      a.parts() == 1 && std::ranges::none_of(entries_of(a.part(0)), &Packed::negative);
  return alike ? 1 : 2 + static_cast<long>(std::bit_width(a.width())) / 2;
}

Exacts by_blocks(const Exacts& a, Goal& goal,
                 const std::function<Exacts(const Exacts&, Goal&)>& function) {
  const size_t n = a.rows();
  const Paths links(n, [&](size_t i, size_t j) { return !a.is_zero(i, j) || !a.is_zero(j, i); });
  std::vector<Exacts> blocks;
  Indices block_of(n, n);
  Indices place(n);
  for (size_t first = 0; first < n; ++first) {
    if (block_of[first] != n) continue;
    const std::vector<bool> linked = links.from({first});
    Indices members;
    for (size_t i = first; i < n; ++i) {
      if (!linked[i]) continue;
      block_of[i] = blocks.size();
      place[i] = members.size();
      members.push_back(i);
    }
    if (members.size() == n) return with_parts(function(simplest(a), goal), a.parts());
    const double condition = goal.report.condition;
    blocks.push_back(function(simplest(submatrix(a, members, members)), goal));
    goal.report.condition = std::max(goal.report.condition, condition);
  }
  size_t parts = a.parts();
  for (const Exacts& block : blocks) parts = std::max(parts, block.parts());
  return copied_parts(n, n, parts, [&](size_t i, size_t j, size_t p) {
    return block_of[i] == block_of[j] ? part_of(blocks[block_of[i]], place[i], place[j], p)
                                      : Packed{};
  });
}

std::vector<Indices> strong_components(const Exacts& a) {
  const size_t n = a.rows();
  const Paths forward(n, [&](size_t i, size_t j) { return !a.is_zero(i, j); });
  const Paths backward(n, [&](size_t i, size_t j) { return !a.is_zero(j, i); });
  std::vector<Indices> all;
  std::vector<bool> taken(n);
  for (size_t first = 0; first < n; ++first) {
    if (taken[first]) continue;
    const std::vector<bool> after = forward.from({first});
    const std::vector<bool> before = backward.from({first});
    all.emplace_back();
    for (size_t i = first; i < n; ++i) {
      if (after[i] && before[i]) taken[all.back().emplace_back(i)] = true;
    }
  }
  return all;
}

Indices indices_between(const Exacts& a, const Answer& answer) {
  Indices starts;
  Indices ends;
  for (const size_t cell : answer.open()) {
    starts.push_back(answer.row(cell));
    ends.push_back(answer.column(cell));
  }
  sort_unique(starts);
  sort_unique(ends);
  const auto after =
      Paths(a.rows(), [&](size_t i, size_t j) { return !a.is_zero(i, j); }).from(starts);
  const auto before =
      Paths(a.rows(), [&](size_t i, size_t j) { return !a.is_zero(j, i); }).from(ends);
  Indices between = starts;
  between.insert(between.end(), ends.begin(), ends.end());
  for (size_t i = 0; i < a.rows(); ++i) {
    if (after[i] && before[i]) between.push_back(i);
  }
  sort_unique(between);
  return between;
}

Exacts shortened(const Exacts& a) {
  return Exacts::of_parts(a.parts(), [&](size_t p) {
    return packed_in_threads(
        a.rows(), a.columns(), tuning::gmp_entry_work,
        [&](size_t e, Packer& packer) { return short_form(entries_of(a.part(p))[e], packer); });
  });
}

double exact_product_work(const Exacts& a, const Exacts& b) {
  const double bits = (integer_bits(a) + integer_bits(transposed(b))) / 2;
  if (bits > static_cast<double>(most_packed_places) / 4) return HUGE_VAL;
  return static_cast<double>(a.parts() * b.parts()) *
         product_work(a.rows(), a.rows(), a.rows(), static_cast<long>(bits));
}

}  // namespace sunzi::detail
