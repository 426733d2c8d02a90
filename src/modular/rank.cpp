#include "modular/rank.hpp"

#include <fmt/core.h>

#include "proof/grid.hpp"
#include "sunzi/linalg.hpp"

namespace sunzi {

SingularMatrix::SingularMatrix(std::size_t rank, std::size_t order)
    : std::domain_error(
          fmt::format("the matrix is singular: it has rank {} and order {}", rank, order)),
      rank_(rank) {}

namespace detail {
namespace {

using std::size_t;

Pivots swapped(Pivots x) { return {std::move(x.columns), std::move(x.rows)}; }

}  // namespace

Pivots find_pivots(const Exacts& a) {
  if (a.rows() == 0 || a.columns() == 0) return {};
  if (a.columns() > a.rows()) return swapped(find_pivots(transposed(a)));
  // The relations between the columns may be far longer than those between the rows.
  Reduction by_columns(a);
  double work =
      tuning::least_guessing_work + 32 * elimination_terms(a.rows(), a.columns(), a.columns());
  if (by_columns.advance(work)) return by_columns.pivots();
  Reduction by_rows(transposed(a));
  for (;; work *= 2) {
    if (by_rows.advance(work / 4)) return swapped(by_rows.pivots());
    if (by_columns.advance(work)) return by_columns.pivots();
  }
}

Pivots first_pivots(const Exacts& a) {
  if (a.rows() == 0 || a.columns() == 0) return {};
  Reduction reduction(a);
  const Pivots& first = reduction.pivots();
  if (first.rank() < a.rows() || first.columns.back() >= a.rows()) reduction.advance(HUGE_VAL);
  return reduction.pivots();
}

Pivots natural_pivots(const Exacts& a) {
  if (a.rows() == 0 || a.columns() == 0) return {};
  // If the rows are the columns, each zero that was met is in a column that depends on earlier
  // ones, or in such a row.
  const IntegerForm form(a);
  Images images(
      form.parts(), form.entries(),
      form.terms() + elimination_terms(a.rows(), a.columns(), std::min(a.rows(), a.columns())),
      [&](Primes& primes) {
        return Image{Echelon(form.image(primes), a.columns()).pivots(), {primes, 0, 0}};
      });
  images.extend(1);
  Pivots first = images.pivots();
  if (first.rows == first.columns && !find_asymmetry(a) &&
      (first.rank() == a.rows() || first_pivots(a).columns == first.columns))
    return first;
  while (images.bits() < form.minor_bits(images.pivots().rank() + 1))
    images.extend(form.minor_bits(images.pivots().rank() + 1));
  return images.pivots();
}

void require_regular(const Exacts& a) {
  if (const size_t rank = find_pivots(a).rank(); rank < a.rows())
    throw SingularMatrix(rank, a.rows());
}

ExactDeterminant::ExactDeterminant(Exacts a)
    : a_(std::move(a)),
      form_(a_),
      images_(form_.parts(), form_.entries(),
              form_.terms() + elimination_terms(a_.rows(), a_.rows(), a_.rows()),
              [this](Primes& primes) {
                const Echelon echelon(form_.image(primes), a_.rows());
                LaneMatrix value = LaneMatrix::zero(primes, 1, 1);
                if (echelon.pivots().rank() == a_.rows())
                  value.set(0, echelon.leading_minors()[a_.rows() - 1]);
                return Image{echelon.pivots(), std::move(value)};
              }) {}

std::optional<std::array<Exact, 2>> ExactDeterminant::advance(double work) {
  const size_t n = a_.rows();
  const double bound = form_.minor_bits(n);
  images_.complete(bound, 0);
  if (images_.pivots().rank() < n && !regular_) {
    if (images_.bits() >= bound || find_pivots(a_).rank() < n) return std::array<Exact, 2>{};
    regular_ = true;
  }
  if (!images_.complete(bound, work)) return std::nullopt;

  Multiplier all;
  for (size_t i = 0; i < n; ++i) (all *= form_.lines.rows[i]) *= form_.lines.columns[i];
  std::vector<mpz_class> integers = images_.integers(std::array<size_t, 1>{0});
  std::array<Exact, 2> value;
  for (size_t p = 0; p < integers.size(); ++p) {
    value[p].numerator.swap(integers[p]);
    if (is_odd(images_.pivots().rows)) value[p].numerator = -value[p].numerator;
    rescale(value[p], {}, all);
  }
  return value;
}

Exacts exact_characteristic_polynomial(const Exacts& a) {
  // With Z = R·A·C and Δ = λ·R·C, det(x·Δ + Z) has integer coefficients. Their sizes add up to at
  // most the product of Δᵢ + ‖Zᵢ‖, and it is det Δ times the polynomial of −A/λ.
  const size_t n = a.rows();
  if (n == 0) return identity(1);
  Multiplier unit;
  const IntegerForm form(a, {}, Multipliers(a, {}, &unit));
  std::vector<Exact> diagonal(n, Exact{1, {}});
  double bound = 2;
  for (size_t i = 0; i < n; ++i) {
    Multiplier own = unit;
    (own *= form.lines.rows[i]) *= form.lines.columns[i];
    rescale(diagonal[i], own, {});
    const Bound size = Bound::power(static_cast<long>(own.bits() * (1 + 1e-9) + 0.999));
    bound += (size + form.row_length(i)).bits() * (1 + 1e-9) + 0.002;
  }
  const IntegerForm deltas =
      IntegerForm::plain(with_parts(matrix_of(n, 1, std::move(diagonal)), a.parts()));
  const auto order = static_cast<double>(n);
  Images images(a.parts(), 3 * form.entries(), form.terms() + 3 * order * order * order,
                [&](Primes& primes) {
                  const LaneMatrix m = form.image(primes);
                  const LaneMatrix delta = deltas.image(primes);
                  const LaneMatrix product = LaneMatrix::of(primes, 1);
                  for (size_t i = 0; i < n; ++i) product.multiply(0, delta[i]);
                  delta.invert_entries();
                  for (size_t i = 0; i < n; ++i)
                    primes.multiply(m.across(i, 0), delta.only(i), m.across(i, 0), n);
                  LaneMatrix values = characteristic_polynomial(m);
                  primes.multiply(values.across(0, 0), product.only(0), values.across(0, 0), n + 1);
                  return Image{{}, std::move(values)};
                });
  images.extend(1);
  images.extend(bound);

  std::vector<mpz_class> integers = images.integers(index_range(0, n + 1));
  const mpz_class leading = integers[n * a.parts()];
  const Divisor divisor({&leading, 1});
  return Exacts::of_parts(a.parts(), [&](size_t p) {
    std::vector<Exact> coefficients;
    Multiplier power;
    for (size_t k = 0; k <= n; ++k, power *= unit) {
      Exact& x = coefficients.emplace_back(
          divisor.quotient(std::span(integers).subspan((n - k) * a.parts() + p, 1), 0));
      if (k % 2 != 0) x.numerator = -x.numerator;
      rescale(x, power, {});
    }
    return matrix_of(n + 1, 1, std::move(coefficients));
  });
}

}  // namespace detail
}  // namespace sunzi
