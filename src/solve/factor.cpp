#include "solve/factor.hpp"

#include "functions/divide.hpp"
#include "functions/root.hpp"
#include "functions/tools.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

Residues one(const SystemPtr& system) { return forward_integer(system, scale_of(system)); }

/// [first corner; 0 second], or with the corner below.
Dense triangular(const Dense& first, const Dense& corner, const Dense& second,
                 bool corner_below = false) {
  Dense whole =
      Dense::zero(first.system(), first.rows + second.rows, first.columns + second.columns);
  whole.set_block(0, 0, first);
  whole.set_block(corner_below ? first.rows : 0, corner_below ? 0 : first.columns, corner);
  whole.set_block(first.rows, first.columns, second);
  return whole;
}

/// The inverse of an upper triangular matrix, from its corner and the inverses of its two halves.
Dense join_inverses(const Dense& first, const Dense& corner, const Dense& second) {
  return triangular(first, -(first * corner) * second, second);
}

Lu factor_row(Dense row) {
  // Chosen from exact values, so that every CPU path chooses alike.
  std::vector<Estimate> sizes(row.columns);
  reverse_integers(row.entries, [&](size_t e, mpz_class& x) { sizes[e] = Estimate::of(x); });
  const auto largest = std::ranges::max_element(sizes, {}, [](Estimate x) {
    return std::tuple(x.mantissa != 0, x.exponent, std::abs(x.mantissa));
  });
  const std::vector swaps{static_cast<size_t>(largest - sizes.begin())};
  row.entries.set_bound(static_cast<double>(largest->exponent));
  row.swap_columns(0, swaps);

  const Dense pivot = row.block(0, 0, 1, 1);
  const Dense unit{one(row.system()), 1, 1};
  row.entries = multiply_fractions(row.entries, divide_fractions(unit.entries, pivot.entries));
  row.set_block(0, 0, unit);
  return {pivot, std::move(row), unit, swaps};
}

Lu factor_rows(const Dense& a, size_t order) {
  if (a.rows == 1) {
    report_progress("factorising", 1 - static_cast<double>(a.columns) / static_cast<double>(order));
    return factor_row(a);
  }
  const size_t h = a.rows / 2;
  const size_t rest = a.rows - h;
  Lu top = factor_rows(a.block(0, 0, h, a.columns), order);
  Dense below = a.block(h, 0, rest, a.columns);
  below.swap_columns(0, top.swaps);
  const Dense corner = below.block(0, 0, rest, h) * top.upper_inverse;
  Dense right = top.upper.block(0, h, h, a.columns - h);
  const Lu bottom = factor_rows(below.block(0, h, rest, a.columns - h) - corner * right, order);
  right.swap_columns(0, bottom.swaps);
  for (const size_t partner : bottom.swaps) top.swaps.push_back(h + partner);
  return {triangular(top.lower, corner, bottom.lower, true),
          triangular(top.upper.block(0, 0, h, h), right, bottom.upper),
          join_inverses(top.upper_inverse, right.block(0, 0, h, rest), bottom.upper_inverse),
          std::move(top.swaps)};
}

}  // namespace

Lu factor_lu(const Dense& a) { return factor_rows(a, a.rows); }

Dense invert_upper(const Dense& upper) {
  if (upper.rows == 1) return {divide_fractions(one(upper.system()), upper.entries), 1, 1};
  const size_t h = upper.rows / 2;
  const size_t rest = upper.rows - h;
  return join_inverses(invert_upper(upper.block(0, 0, h, h)), upper.block(0, h, h, rest),
                       invert_upper(upper.block(h, h, rest, rest)));
}

std::optional<Cholesky> factor_cholesky(const Dense& a, double least_pivot, size_t& failed) {
  if (a.rows == 1) {
    failed = 0;
    if (signs(a.entries)[0] <= 0 || a.largest_bits() < least_pivot) return std::nullopt;
    const Dense root{fraction_root(a.entries), 1, 1};
    return Cholesky{root, invert_upper(root)};
  }
  const size_t h = a.rows / 2;
  const size_t rest = a.rows - h;
  const auto top = factor_cholesky(a.block(0, 0, h, h), least_pivot, failed);
  if (!top) return std::nullopt;
  const Dense corner = top->upper_inverse.transposed() * a.block(0, h, h, rest);
  const auto bottom = factor_cholesky(a.block(h, h, rest, rest) - corner.transposed() * corner,
                                      least_pivot, failed);
  failed += h;
  if (!bottom) return std::nullopt;
  return Cholesky{triangular(top->upper, corner, bottom->upper),
                  join_inverses(top->upper_inverse, corner, bottom->upper_inverse)};
}

}  // namespace sunzi::detail
