#include "alu/mixed_radix.hpp"

#include "alu/blocks.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {

using std::size_t;

void to_mixed_radix(const Base& base, Planes x) {
  const Kernels& lanes = kernels();
  const MixedRadixTables& tables = base.mixed_radix();
  const size_t p = base.size();
  lanes.subtract(base.moduli(), x, tables.offset, x);
  for (size_t i = 0; i + 1 < p; ++i) {
    // Peel off digit i: X ← (X − dᵢ)/mᵢ in the digits that are left.
    const ConstPlanes inverses{&tables.inverses[i * p + i + 1], 1, 1};
    lanes.subtract_multiply(base.moduli().from(i + 1), x.from(i + 1), x.small(i), inverses,
                            x.from(i + 1));
  }
}

void find_negative(const Base& base, ConstPlanes x, std::span<const size_t> entries,
                   Digit* negative) {
  if (entries.empty()) return;
  const size_t count = entries.size();
  const Scratch scratch(base.size(), {nullptr, count == 1 ? 1 : max_lanes, count});
  const Planes digits = scratch;
  for (size_t i = 0; i < base.size(); ++i) {
    Digit* const plane = digits.plane(i);
    for (size_t k = 0; k < count; ++k) plane[k] = x.plane(i)[entries[k]];
    std::fill(plane + count, plane + digits.padded(), 0);
  }
  to_mixed_radix(base, digits);

  // X < 0 if X mod M ≥ ⌈M/2⌉. The highest digit that differs decides.
  std::vector<Digit> at_least(count, 1);
  for (size_t i = 0; i < base.size(); ++i) {
    const Digit limit = base.mixed_radix().first_negative[i];
    const Digit* const plane = digits.plane(i);
    for (size_t k = 0; k < count; ++k) at_least[k] = plane[k] + at_least[k] > limit ? 1 : 0;
  }
  for (size_t k = 0; k < count; ++k) negative[entries[k]] = at_least[k];
}

}  // namespace sunzi::detail
