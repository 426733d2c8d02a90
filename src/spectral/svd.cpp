// Singular values are the roots of the eigenvalues of AᴴA or AAᴴ, whichever is smaller. Squaring
// costs bits, and never correctness.
#include "modular/rank.hpp"
#include "product/exacts_product.hpp"
#include "proof/ball_product.hpp"
#include "proof/cut.hpp"
#include "spectral/bases.hpp"
#include "spectral/eigen.hpp"
#include "spectral/elementary.hpp"
#include "spectral/spectrum.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// TᴴT. In: no more columns than rows.
Operator gram_of(const Exacts& tall) {
  const auto balls = [=](long bits) {
    const Balls t = cut_to_balls(tall, bits + 8);
    return product(adjoint(t), t, bits + 8);
  };
  Operator m{tall.columns(), tall.parts(),
             2 * integer_bits(transposed(tall)) + std::log2(static_cast<double>(tall.rows())),
             balls, [=] { return adjoint(tall) * tall; }};
  m.nullity = [=] { return tall.columns() - find_pivots(tall).rank(); };
  m.hermitian = m.balanced = true;
  m.zero_part = 1;
  return m;
}

/// V from the spaces, U = A·V/σ, and for the zeros the first vectors of the two complements.
std::optional<std::pair<Exacts, Exacts>> singular_vectors(const Exacts& exact,
                                                          std::span<const Eigenvalue> values,
                                                          bool full, const Target& target,
                                                          long bits) {
  const Balls a = cut_to_balls(exact, bits);
  const size_t parts = a.parts;
  std::vector<Balls> spaces;
  std::vector<Balls> factors;
  for (auto x = values.rbegin(); x != values.rend() && !x->printed[0].zero(); ++x) {
    const std::optional<Balls> factor = reciprocal_root(x->value, bits);
    if (!factor) return std::nullopt;
    factors.insert(factors.end(), x->multiplicity, *factor);
    spaces.push_back(x->space);
  }
  Balls v = joined_columns(spaces, std::min(a.rows, a.columns), parts);
  if (a.rows < a.columns) v = product(adjoint(a), v, bits);
  size_t first = 0;
  for (const Balls& space : spaces) {
    const std::optional<Balls> basis =
        canonical_basis(v.block(0, first, v.rows, space.columns), bits);
    if (!basis) return std::nullopt;
    v.set_block(0, std::exchange(first, first + space.columns), *basis);
  }
  const Balls u = scale_columns(product(a, v, bits), joined_columns(factors, 1, 1), bits);

  const auto completed = [&](const Balls& x) -> std::optional<Exacts> {
    const auto more =
        canonical_complement(x, (full ? x.rows : std::min(a.rows, a.columns)) - x.columns, bits);
    return more ? rounded_vectors(joined_columns(std::array{x, *more}, x.rows, parts), target)
                : std::nullopt;
  };
  const std::optional<Exacts> left = completed(u);
  const std::optional<Exacts> right = left ? completed(v) : std::nullopt;
  return right ? std::optional(std::pair(*left, adjoint(*right))) : std::nullopt;
}

class Condition : public Problem {
 public:
  explicit Condition(Exacts a) : Problem(1, 1, 1), a_(std::move(a)) {
    decidable = false;
    fair_work = usual_fair_work / 100;
  }

  [[nodiscard]] double work(Precision precision) const override {
    const size_t n = std::min(a_.rows(), a_.columns());
    return precision.entrywise ? 20 * product_work(n, n, n, precision.bits) : HUGE_VAL;
  }

  std::optional<Balls> enclose(Precision precision) override {
    Goal goal{static_cast<size_t>(precision.bits) / 3};
    const Exacts values = svd(a_, SingularVectors::none, goal).values;
    const Balls all = cut_to_balls(values, precision.bits);
    const auto value = [&](size_t k) {
      return Real(all.block(k, 0, 1, 1), precision.bits)
          .widened(all[k].size().scaled(-precision.bits));
    };
    return (value(0) / value(all.rows - 1)).matrix;
  }

  void settle(Answer& /*answer*/, double /*work*/) override {}

 private:
  Exacts a_;
};

}  // namespace

SingularTriples svd(const Exacts& a, SingularVectors wanted, Goal& goal) {
  require_digits(goal.digits, false);
  const size_t thin = std::min(a.rows(), a.columns());
  const bool full = wanted == SingularVectors::full;
  if (thin == 0 && full) return {identity(a.rows()), RationalMatrix(0, 1), identity(a.columns())};
  if (thin == 0)
    return {RationalMatrix(a.rows(), 0), RationalMatrix(0, 1), RationalMatrix(0, a.columns())};
  const Exacts own = simplest(a);
  SingularTriples triples;
  const SpaceUser use = [&](std::span<const Eigenvalue> values, long bits) {
    const auto found = singular_vectors(own, values, full, goal, bits);
    if (found)
      triples = {with_parts(found->first, a.parts()), {}, with_parts(found->second, a.parts())};
    return found.has_value();
  };
  Spectrum spectrum =
      find_spectrum(gram_of(a.rows() < a.columns() ? adjoint(own) : own), {goal.target(), true},
                    goal, wanted != SingularVectors::none ? use : SpaceUser());
  std::ranges::reverse(spectrum.values);
  triples.values = printed_column(spectrum.values);
  return triples;
}

Exacts norm(const Exacts& a, Goal& goal) {
  const Exacts values = svd(a, SingularVectors::none, goal).values;
  return values.rows() == 0 ? RationalMatrix(1, 1) : submatrix(values, {0}, {0});
}

Exacts cond(const Exacts& a, Goal& goal) {
  require_digits(goal.digits, false);
  const size_t thin = std::min(a.rows(), a.columns());
  if (thin == 0) throw std::invalid_argument("an empty matrix has no condition number");
  if (const size_t rank = find_pivots(a).rank(); rank < thin) throw SingularMatrix(rank, thin);
  Condition problem(a);
  return prove(problem, goal);
}

}  // namespace sunzi::detail
