#include "alu/magnitude.hpp"

#include <bit>
#include <cmath>

#include "alu/blocks.hpp"
#include "alu/extend.hpp"
#include "alu/mixed_radix.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The largest s that keeps |X|·2^s ≤ M/4, or 0. In: bound ≥ 0.
size_t headroom(const Base& base, double bound) {
  return static_cast<size_t>(std::max(0.0, base.bits() - bound - 2));
}

/// Terms whose fractions sum to X·2^shift/M modulo 1.
void weigh(const Base& base, ConstPlanes x, size_t shift, Planes terms) {
  Constant weights = base.power_of_two(shift);
  kernels().multiply(base.moduli(), weights, base.weights(), weights.planes());
  kernels().multiply(base.moduli(), x, weights, terms);
}

/// Sets share[e] to X·2^shift/M modulo 1, to within fraction_error, and returns the largest size.
double estimate(const Base& base, ConstPlanes x, size_t shift, double* share) {
  const Scratch terms(base.size() + 1, x);
  weigh(base, x, shift, terms);
  return kernels().sum_fractions(base.moduli(), terms, terms.planes().plane(base.size()), share);
}

/// Multiplies each entry by 2^steps[e], and leaves the steps zero.
void double_up(const Base& base, Planes x, std::vector<int>& steps) {
  PerEntry<Digit> factors(x);
  std::fill_n(factors.data(), x.padded(), 1);
  while (std::ranges::any_of(steps, [](int step) { return step > 0; })) {
    for (size_t e = 0; e < x.count; ++e) {
      const int step = std::min(steps[e], 14);
      factors[e] = static_cast<Digit>(1 << step);
      steps[e] -= step;
    }
    kernels().multiply(base.moduli(), factors.small(), x, x);
  }
}

double measure_block(const Base& base, ConstPlanes x, double bound) {
  PerEntry<Digit> zero(x);
  kernels().matches(base.size(), x, base.zero().data(), zero.data());
  if (std::all_of(zero.data(), zero.data() + x.count, [](Digit is) { return is != 0; })) {
    return zero_bound;
  }
  // A pass that sees nothing lowers the bound by at least 15 bits, and some |X| is at least 1.
  const double error = fraction_error(base.size());
  PerEntry<double> share(x);
  for (;;) {
    const size_t shift = headroom(base, bound);
    const double largest = estimate(base, x, shift, share.data());
    bound = std::log2(largest + error) + base.bits() - static_cast<double>(shift) + bits_slack;
    if (largest > 512 * error) return bound;
  }
}

}  // namespace

double measure(const Residues& x) {
  if (x.measured()) return x.bound();
  const Support support(x);
  const double known = x.bound();
  std::mutex mutex;
  double bound = zero_bound;
  const size_t digits = support.base->size();
  for_blocks(x.count(), digits, 3 * tuning::digitwise_work * static_cast<double>(digits),
             [&](size_t first, size_t length) {
               const double block =
                   measure_block(*support.base, support.digits.entries(first, length), known);
               const std::lock_guard lock(mutex);
               bound = std::max(bound, block);
             });
  bound = std::min(bound, known);
  x.set_bound(bound, true);
  return bound;
}

void find_signs(const Base& base, ConstPlanes x, double bound, Digit* signs) {
  const double error = fraction_error(base.size());
  PerEntry<double> share(x);
  PerEntry<Digit> flags(x);
  estimate(base, x, headroom(base, std::max(bound, 0.0)), share.data());
  kernels().matches(base.size(), x, base.zero().data(), flags.data());
  std::vector<size_t> doubtful;
  for (size_t e = 0; e < x.count; ++e) {
    const double size = std::abs(share[e]);
    signs[e] = static_cast<Digit>((1 - flags[e]) * (share[e] < 0 ? -1 : 1));
    if (flags[e] == 0 && (size <= error || size >= 0.5 - error)) doubtful.push_back(e);
  }
  find_negative(base, x, doubtful, flags.data());
  for (const size_t e : doubtful) signs[e] = static_cast<Digit>(1 - 2 * flags[e]);
}

Estimate Estimate::of(const mpz_class& x) {
  Estimate estimate;
  estimate.mantissa = mpz_get_d_2exp(&estimate.exponent, x.get_mpz_t());
  return estimate;
}

double Estimate::bits() const {
  return std::log2(std::abs(mantissa)) + static_cast<double>(exponent);
}

double Estimate::value() const { return std::scalbln(mantissa, exponent); }

Estimates estimate_entries(const Residues& x) {
  const Support support(x);
  const Base& base = *support.base;
  const ConstPlanes digits = support.digits;
  const double error = fraction_error(base.size());
  const size_t shift = headroom(base, std::max(x.bound(), 0.0));
  const Scratch terms(base.size() + 1, digits);
  PerEntry<Digit> zero(digits);
  PerEntry<double> share(digits);
  kernels().matches(base.size(), digits, base.zero().data(), zero.data());
  weigh(base, digits, shift, terms);

  // Each entry doubles until its share of M is above 1/16. A pass that does not get it there gains
  // at least 25 bits, so there are at most bits/25 + 2 passes.
  const Estimate range = Estimate::of(base.range());
  Estimates result{std::vector(x.count(), Estimate{0, range.exponent - static_cast<long>(shift)}),
                   -std::log2(20 * error)};
  std::vector<int> steps(x.count());
  for (bool small = true; small; double_up(base, terms, steps)) {
    kernels().sum_fractions(base.moduli(), terms, terms.planes().plane(base.size()), share.data());
    small = false;
    for (size_t e = 0; e < x.count(); ++e) {
      const double size = std::abs(share[e]) + error;
      if (zero[e] != 0 || size > 1.0 / 16) continue;
      steps[e] =
          1020 - static_cast<int>(std::bit_cast<std::uint64_t>(size) >> 52U);  // to [1/8, 1/4)
      result.values[e].exponent -= steps[e];
      small = true;
    }
  }

  // Near M/2 a share has the right size, but may have the wrong sign.
  const bool near_end = !base.holds(x.bound() + 0.01);
  PerEntry<Digit> signs(digits);
  if (near_end) find_signs(base, digits, x.bound(), signs.data());
  long top = std::numeric_limits<long>::min();
  for (size_t e = 0; e < x.count(); ++e) {
    if (zero[e] != 0) continue;
    result.values[e].mantissa =
        (near_end ? signs[e] * std::abs(share[e]) : share[e]) * range.mantissa;
    top = std::max(top, result.values[e].exponent);
  }
  x.set_bound(std::min(x.bound(), static_cast<double>(top) - 1 + bits_slack));
  return result;
}

}  // namespace sunzi::detail
