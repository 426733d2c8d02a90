#include "alu/magnitude.hpp"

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

/// Sets share[e] to X·2^shift/M modulo 1, to within fraction_error, and returns the largest size.
double estimate(const Base& base, ConstPlanes x, size_t shift, double* share) {
  const Kernels& lanes = kernels();
  Constant weights = base.power_of_two(shift);
  lanes.multiply(base.moduli(), weights, base.weights(), weights.planes());
  const Scratch terms(base.size() + 1, x);
  lanes.multiply(base.moduli(), x, weights, terms);
  return lanes.sum_fractions(base.moduli(), terms, terms.planes().plane(base.size()), share);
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
  x.set_bound(bound);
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

}  // namespace sunzi::detail
