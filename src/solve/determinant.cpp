// The determinant, as the product of the pivots of a factorisation whose residual is exact.
#include <cmath>

#include "functions/divide.hpp"
#include "functions/tools.hpp"
#include "solve/factor.hpp"
#include "solve/rank.hpp"
#include "sunzi/error.hpp"

namespace sunzi {
namespace {

using namespace detail;
using std::size_t;

/// det Â, with ‖Â⁻¹‖ ≤ 2^norm.
std::optional<Enclosure> enclose(const Balanced& a, double norm, const SystemPtr& system) {
  const size_t n = a.order();
  const double unit = -system->fraction()->bits();
  Dense rounded = a.to_dense(system);
  const Lu lu = factor_lu(rounded);
  rounded.swap_columns(0, lu.swaps);
  // L·U = Â·(I + E) with ‖E‖ ≤ 2^norm·n·(largest residual), and |det(I + E) − 1| ≤ 2·n·‖E‖.
  double error = norm + 2 * std::log2(static_cast<double>(n)) +
                 sum_bound(residual_bits(lu.lower, lu.upper, rounded), unit) + 1;

  // The running product is kept near 1 by powers of two.

  long twos = 0;
  Residues product = take(lu.lower.entries, 0, 1);
  bool negative = false;
  for (size_t i = 0; i < n; ++i) {
    if (i > 0) product = multiply_fractions(product, take(lu.lower.entries, i * n + i, 1));
    const double size = estimate_entries(product)[0].bits();
    error = sum_bound(error, -size);
    if (error > -4) return std::nullopt;
    negative = negative != (lu.swaps[i] != i);
    if (size + unit > 8) {  // halving rounds too
      const auto down = static_cast<mp_bitcnt_t>(size + unit);
      product = divide_nearest(system, product, 1, forward_integer(system, mpz_class(1) << down));
      error = sum_bound(error, unit + 1);
      twos += static_cast<long>(down);
    } else if (size + unit < -1) {
      const auto up = static_cast<mp_bitcnt_t>(-size - unit);
      product = product * forward_integer(system, mpz_class(1) << up);
      twos -= static_cast<long>(up);
    }
  }
  const Dense value{negative ? -product : product, 1, 1};
  return Enclosure(value, twos, value.largest_bits() + error + 1);
}

}  // namespace

Rational det(const RationalMatrix& a, size_t digits, Report* report) {
  require_square(a, "det");
  Digits goal(digits, report, [] { return Zeros{{Known::nonzero}}; });
  if (a.rows() == 0) return 1;
  const Balanced balanced(a);
  double norm = 0;
  try {
    norm = std::max(0.0, proven_inverse(a, balanced, goal.report()).norm);
  } catch (const SingularMatrix&) {
    goal.report().condition = HUGE_VAL;
    return 0;
  }

  long twos = 0;  // det A = det Â·2^twos·unit, and the first two factors make an integer
  Unit unit;
  for (size_t i = 0; i < a.rows(); ++i) {
    twos += balanced.bits - balanced.row_shifts[i] - balanced.column_shifts[i];
    unit.denominator *= balanced.scaled.units[i].denominator;
    unit.exponent += balanced.scaled.units[i].exponent;
  }
  const double n_bits = std::log2(static_cast<double>(a.rows()));
  const double wanted = std::min(goal.bits(), std::max(0.0, balanced.hadamard_bits()) + 2);
  goal.report().iterations = 0;
  for (double guard = 3 * n_bits + 16;; guard *= 2) {  // more only if the pivots grow unusually
    const double whole = norm + guard - 2 * n_bits;
    if (whole + 2 * (wanted + norm + guard) > widest_working_bits) throw_precision_limit();
    const SystemPtr system = working_system(whole, wanted + norm + guard);
    goal.note_format(*system);
    ++goal.report().iterations;
    std::optional<Enclosure> x;
    try {
      x = enclose(balanced, norm, system);
    } catch (const Overflow&) {
    } catch (const std::domain_error&) {  // a pivot that rounded to zero
    }
    if (!x) continue;
    const long shift = x->column_twos[0] += twos;
    if (x->error + static_cast<double>(shift) - system->fraction()->bits() <
        -1.01) {  // the integer shows
      mpz_class top = x->middle(0, 0);
      mpz_class bottom = scale_of(system);
      (shift > 0 ? top : bottom) <<= static_cast<mp_bitcnt_t>(std::abs(shift));
      return rational_of({rounded_quotient(top, bottom),
                          unit.denominator == 1 ? mpz_class() : unit.denominator, unit.exponent});
    }
    x->units[0] = {unit.denominator * scale_of(system), unit.exponent};
    if (goal.shortfall(*x, wanted, 0) <= 0) return goal.finish(*x)(0, 0);
  }
}

}  // namespace sunzi
