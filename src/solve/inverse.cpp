#include "solve/inverse.hpp"

#include <cmath>

#include "functions/rounding.hpp"
#include "functions/tools.hpp"
#include "proof/enclosure.hpp"
#include "solve/factor.hpp"
#include "solve/guess.hpp"
#include "sunzi/error.hpp"
#include "support/memory.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

double order_bits(const Balanced& a) { return std::log2(static_cast<double>(a.order())); }

/// `rounded` is Â with entries off by 2^error, and ‖R‖ ≤ 2^size.
std::optional<Inverse> certify(const Dense& rounded, double error, Dense r, double size) {
  const double n = std::log2(static_cast<double>(r.rows));
  const Dense unit = Dense::diagonal(r.system(), r.rows, scale_of(r.system()));
  const double defect = n + sum_bound(residual_bits(rounded, r, unit), error + size) + bits_slack;
  if (defect > -8) return std::nullopt;
  return Inverse{std::move(r), defect,
                 size + 0.02};  // ‖Â⁻¹‖ ≤ ‖R‖/(1 − 2^−8), with room for refining
}

Dense from_doubles(const SystemPtr& system, const std::vector<double>& values, size_t order) {
  const double one = scale_of(system).get_d();
  const auto source = [&](size_t e, mpz_class& x) -> const mpz_class& {
    const double units = one * values[e];
    // Both truncate, and the first is several times as fast.
    return std::abs(units) < 0x1p63 ? x = static_cast<long>(units) : x = units;
  };
  return {forward_integers(system, values.size(), source), order, order};
}

}  // namespace

std::optional<Inverse> quick_inverse(const Balanced& a) {
  const Stage stage("finding a first inverse");
  const size_t n = a.order();
  require_memory(first_inverse_bytes * static_cast<double>(n * n), "a first inverse");
  const std::vector<double> values = a.to_doubles();
  const std::vector<double> guess = guess_inverse(values, n);
  double norm = 0;
  for (size_t i = 0; i < n; ++i) {
    double sum = 0;
    for (size_t j = 0; j < n; ++j) sum += std::abs(guess[i * n + j]);
    if (!(sum < 0x1p44)) return std::nullopt;
    norm = std::max(norm, sum);
  }
  const double size = std::log2(norm + 0x1p-20) + 1e-6;
  const SystemPtr system = working_system(std::max(size, 0.0) + order_bits(a) + 2, 53);
  return certify(from_doubles(system, values, n), -50, from_doubles(system, guess, n), size);
}

Inverse precise_inverse(const Balanced& a) {
  constexpr double most_bits = widest_working_bits / 2.6;
  for (double bits = 160;; bits = std::min(2 * bits, most_bits)) {
    const SystemPtr system = working_system(bits * 0.6, bits);
    try {
      const Dense rounded = a.to_dense(system);
      const Lu lu = factor_lu(rounded);
      // Rᵀ = (U⁻¹·L⁻¹)ᵀ, with the swaps undone
      Dense r = invert_upper(lu.lower.transposed()) * lu.upper_inverse.transposed();
      for (size_t j = a.order(); j-- > 0;) r.swap_columns(j, std::array{lu.swaps[j] - j});
      const double size = r.largest_bits() + order_bits(a);
      if (auto inverse = certify(rounded, -system->fraction()->bits(), r.transposed(), size))
        return std::move(*inverse);
    } catch (const Overflow&) {           // too few bits, like a failed proof
    } catch (const std::domain_error&) {  // a pivot that rounded to zero
    }
    if (bits >= most_bits) throw_precision_limit();
  }
}

void refine(const Balanced& a, Inverse& inverse, double bits) {
  // I − Â·(R + R·E) = E² for E = I − Â·R, and the roundings add less than 2^−target/4.
  for (int left = doublings(-inverse.defect - 1, bits); left > 0; --left) {
    const Stage stage("refining the inverse");
    const double target = std::min(-2 * inverse.defect - 1, (bits - 1) / std::exp2(left - 1) + 1);
    const double size = std::max(inverse.norm, 0.0) + order_bits(a);
    const SystemPtr system = working_system(size + 2, target + size + order_bits(a) + 5);
    const Dense r{convert_fractions(inverse.r.entries, system), a.order(), a.order()};
    const Dense error =
        Dense::diagonal(system, a.order(), scale_of(system)) - a.to_dense(system) * r;
    error.entries.set_bound(system->fraction()->bits());
    inverse.r = r + r * error;
    inverse.defect = std::min(-target, -8.0);
  }
}

}  // namespace sunzi::detail
