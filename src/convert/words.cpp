#include "convert/words.hpp"

#include "alu/blocks.hpp"
#include "alu/extend.hpp"
#include "kernels/kernels.hpp"
#include "support/buffer.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The signed limbs that so many places take; even.
size_t limbs_for(Radix radix, size_t places) {
  if (places == 0) return 0;
  if (radix == Radix::two) return round_up((places + 1) / 16 + 1, 2);
  return (places - 1) / 16 * 4 + ((places - 1) % 16 < 9 ? 2 : 4);  // 10^9 < 2^30
}

/// `limb_sums` for a single, which would leave all lanes but one idle.
void single_limb_sums(const Digit* terms, size_t count, const double* table, size_t groups,
                      std::int64_t* sums) {
  for (size_t l = 0; l < groups * limb_group; ++l) {
    const double* const limbs = table + l / limb_group * count * limb_group + l % limb_group;
    std::int64_t sum = 0;
    for (size_t i = 0; i < count; ++i)
      sum += static_cast<std::int64_t>(limbs[i * limb_group]) * terms[i];
    sums[l] = sum;
  }
}

}  // namespace

size_t forward_words(const Base& base, Radix radix, size_t places, const Stager& stage,
                     Planes out) {
  const size_t words = ceil_div(limbs_for(radix, places), 4);
  const size_t stride = array_stride(out.count);
  const Buffer<Word> room((words + 2) * max_lanes + words * stride);
  std::array<Digit, max_lanes> signs{};
  const Staged staged{room.data() + max_lanes, signs.data()};
  const Planes limbs{reinterpret_cast<Digit*>(staged.words + (words + 1) * max_lanes), stride,
                     out.count};
  const Kernels& lanes = kernels();

  size_t most = 0;
  size_t used = 0;  // words
  for (size_t first = 0; first < out.count; first += max_lanes) {
    std::fill_n(staged.words, (first == 0 ? words : used) * max_lanes, 0);
    most = std::max(most, stage(first, std::min(max_lanes, out.count - first), staged));
    const size_t before = std::exchange(used, ceil_div(limbs_for(radix, most), 4));
    for (size_t l = 4 * before; l < 4 * used && first > 0; ++l)
      std::fill_n(limbs.plane(l), first, 0);
    lanes.split_words(staged.words, used, signs.data(), radix == Radix::ten, limbs.data + first,
                      stride);
  }
  if (most == 0) {
    for (size_t i = 0; i < base.size(); ++i) std::fill_n(out.plane(i), out.count, 0);
  } else {
    base.limb_powers(radix).apply(limbs, limbs_for(radix, most), out);
  }
  return most;
}

void reverse_words(const Base& base, Radix radix, ConstPlanes x, Slices slices,
                   const Receiver& take) {
  const size_t count = base.size() + 1;
  const Scratch scratch(slices.count * count, x);
  const Planes terms = scratch;
  PerEntry<Digit> lowest(x);
  for (size_t s = 0; s < slices.count; ++s) {
    const ConstPlanes slice = x.entries(s * slices.stride, x.count);
    decompose(base, slice, terms.from(s * count), lowest.data());
  }

  // The slices are joined before any carry: each adds its sums at its own word.
  const double* const table = base.cofactor_limbs(radix).data();
  const size_t groups = base.words(radix);
  const size_t step = slices.words;
  const size_t words = (slices.count - 1) * step + std::max(groups, step) + (step > 0 ? 1 : 0);
  const size_t width = x.single() ? 1 : max_lanes;
  const size_t word_sums = limb_group * width;
  const Buffer<std::int64_t> sums(words * word_sums);
  std::array<std::int64_t, max_lanes> sizes{};
  const Kernels& lanes = kernels();
  for (size_t first = 0; first < x.count; first += width) {
    if (x.single()) single_limb_sums(terms.data, count, table, groups, sums.data());
    for (size_t s = 0; s < slices.count && !x.single(); ++s) {
      std::int64_t* const to = &sums[s * step * word_sums];
      lanes.limb_sums(terms.from(s * count).entries(first, width), count, table, groups,
                      s > 0 && groups > step ? groups - step : 0, to);
      const size_t end = s + 1 < slices.count ? step : words - s * step;
      if (end > groups) std::fill(to + groups * word_sums, to + end * word_sums, 0);
    }
    if (radix == Radix::two) {
      lanes.carry_limbs(sums.data(), words, width, sizes.data());
    } else {
      lanes.carry_decimal_limbs(sums.data(), words, sizes.data());
    }
    take({first, std::min(width, x.count - first), sums.data(), width, sizes.data()});
  }
}

}  // namespace sunzi::detail
