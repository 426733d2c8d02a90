#include "alu/extend.hpp"

#include <cmath>

#include "alu/blocks.hpp"
#include "alu/mixed_radix.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {

using std::size_t;

bool decompose(const Base& base, ConstPlanes x, Planes terms, Digit* lowest) {
  // With ξᵢ = xᵢ·(M/mᵢ)⁻¹, the sum Σ ξᵢ/mᵢ is α + X/M. Rounding its estimate gives α unless X/M
  // is within the estimate's error of ±1/2.
  const Kernels& lanes = kernels();
  if (lanes.decompose(base.moduli(), x, base.weights().data(), terms)) return false;

  // There, the exact sign of X tells which end it is at.
  Digit* const alpha = terms.plane(base.size());
  PerEntry<double> rest(x);
  const double certain = 0.5 - fraction_error(base.size());
  lanes.sum_fractions(base.moduli(), terms, alpha, rest.data());
  lanes.matches(base.size(), x, base.lowest().data(), lowest);
  PerEntry<Digit> negative(x);
  std::vector<size_t> doubtful;
  for (size_t e = 0; e < x.count; ++e) {
    negative[e] = static_cast<Digit>(lowest[e] | static_cast<int>(rest[e] < 0));
    if ((static_cast<int>(std::abs(rest[e]) >= certain) & ~lowest[e]) != 0) doubtful.push_back(e);
  }
  find_negative(base, x, doubtful, negative.data());
  for (size_t e = 0; e < x.count; ++e) {
    alpha[e] = static_cast<Digit>(alpha[e] + negative[e] - static_cast<int>(rest[e] < 0));
  }
  return true;
}

bool extend(const Extension& extension, ConstPlanes x, Planes out, Digit* lowest) {
  const size_t count = extension.from->size() + 1;
  const Scratch terms(count, x);
  const bool any_lowest = decompose(*extension.from, x, terms, lowest);
  extension.table.apply(terms, count, out);
  return any_lowest;
}

Support::Support(const Residues& x) : base(x.system()->all()), digits(planes(x)) {
  if (x.system()->whole()->holds(x.bound())) {
    base = x.system()->whole();
    digits = digits.from(x.system()->fraction_digits());
  }
}

void extend(const Residues& x, const BasePtr& to, Planes out) {
  const Support support(x);
  const auto extension = Extension::of(support.base, to);
  const size_t digits = support.base->size() + to->size();
  for_blocks(x.count(), digits, table_work(digits), [&](size_t first, size_t length) {
    const ConstPlanes block = support.digits.entries(first, length);
    PerEntry<Digit> lowest(block);
    extend(*extension, block, out.entries(first, length), lowest.data());
  });
}

}  // namespace sunzi::detail
