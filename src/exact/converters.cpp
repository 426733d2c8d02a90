#include "exact/converters.hpp"

#include "alu/blocks.hpp"
#include "exact/shift.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Calls run(e, i, j, length) for the runs of entries first … first + count − 1 that share a row.
template <class Run>
[[gnu::always_inline]] inline void for_runs(size_t first, size_t count, size_t columns,
                                            const Run& run) {
  // Entries of an array are numbered in 32 bits, whose division is the faster.
  size_t i = static_cast<std::uint32_t>(first) / static_cast<std::uint32_t>(columns);
  for (size_t e = 0, j = first - i * columns; e < count; ++i, j = 0) {
    const size_t length = std::min(count - e, columns - j);
    run(e, i, j, length);
    e += length;
  }
}

/// Asks for the words of the entry that will be staged a little later. Only a hint, which an inline
/// mantissa makes useless but not wrong.
[[gnu::always_inline]] inline void prefetch_ahead(const Packed* x, const Packed* end, size_t word,
                                                  size_t words) {
  const Packed* const later = end - x > tuning::staged_ahead ? x + tuning::staged_ahead : x;
  for (size_t w = word; w < word + words; w += 8)
    __builtin_prefetch(std::bit_cast<const void*>(later->word + w * sizeof(Word)));
}

Digit sign_mask(const Packed& x) { return static_cast<Digit>(-static_cast<int>(x.negative())); }

/// Stages the words from `word` on, of integers that need no shift.
void stage_unshifted(std::span<const Packed> run, const Packed* end, size_t word, size_t words,
                     Staged to) {
  for (const Packed& x : run) {
    *to.signs++ = sign_mask(x);
    Word* staged = to.words++;
    if (x.places() <= 64) {
      if (word == 0) *staged = x.word;
      continue;
    }
    prefetch_ahead(&x, end, word, words);
    const Word* const last = x.words + std::min(word + words, (x.places() + 63) / 64);
    for (const Word* from = std::min(x.words + word, last); from != last;
         ++from, staged += max_lanes)
      *staged = *from;
  }
}

/// Stages the `words` words that lie at `unit` + units[k] and above. The integers have no more,
/// unless they are `sliced`.
template <Radix R>
void stage_shifted(std::span<const Packed> run, const Packed* end, long unit, const long* units,
                   size_t word, size_t words, bool sliced, Staged to) {
  static constexpr std::array<long, max_lanes> zeros{};
  if (units == nullptr) units = zeros.data();
  for (const Packed& x : run) {
    *to.signs++ = sign_mask(x);
    Word* const staged = to.words++;
    const long own_unit = unit + *units++;
    const long places = x.exponent - own_unit;
    if (sliced || places < 0 || x.zero()) {
      prefetch_ahead(&x, end, word, words);
      shift_into<R, max_lanes>(x, own_unit, static_cast<long>(words), staged);
      continue;
    }
    // All its words have a place, and so has the one above them, which is zero if it is past the
    // last.
    const Mantissa mantissa(x, R);
    if (words > 2) prefetch_ahead(&x, end, 0, 1);
    const auto up = static_cast<size_t>(places);
    Word* const lowest = staged + up / word_places(R) * max_lanes;
    lowest[mantissa.words().size() * max_lanes] =
        shift_words<R, max_lanes>(mantissa.words(), up % word_places(R), lowest);
  }
}

void stage_entries(const Aligned& from, size_t first, size_t count, size_t word, size_t words,
                   bool sliced, Staged to) {
  const Packed* const end = &from.entries(from.entries.rows - 1, 0) + from.entries.columns;
  const bool whole = from.units.rows == nullptr && from.units.columns == nullptr;
  for_runs(first, count, from.entries.columns, [&](size_t e, size_t i, size_t j, size_t length) {
    const std::span run = from.entries.row(i).subspan(j, length);
    const Staged part{to.words + e, to.signs + e};
    if (whole && (from.radix == Radix::two || from.width <= word_places(Radix::ten)))
      return stage_unshifted(run, end, word, words, part);
    const long unit = from.units.of_row(i) + static_cast<long>(word * word_places(from.radix));
    (from.radix == Radix::two ? stage_shifted<Radix::two>
                              : stage_shifted<Radix::ten>)(run, end, unit,
                                                           from.units.from(i, j).columns, word,
                                                           words, sliced, part);
  });
}

/// Entries of like length all get the words of the longest, so that no branch depends on one.
template <Radix R>
void pack_run(const std::int64_t* words, std::span<const std::int64_t> sizes, long unit,
              Units units, Packed* out, Packer& packer) {
  size_t most = 0;
  size_t total = 0;
  for (const std::int64_t size : sizes) {
    most = std::max(most, static_cast<size_t>(std::abs(size)));
    total += static_cast<size_t>(std::abs(size));
  }
  if (most <= 1 && unit == 0 && units.columns == nullptr) {
    for (size_t k = 0; k < sizes.size(); ++k) {
      const auto word = static_cast<Word>(words[k]);
      out[k] = Packed::of(whole_form, places_of(Radix::two, word), sizes[k] < 0, 0, word);
    }
    return;
  }
  const bool alike = most > 2 && 4 * total >= 3 * most * sizes.size() &&
                     most * word_places(R) <= most_packed_places;
  Word* room = alike ? packer.room(most * sizes.size()) : nullptr;
  for (size_t k = 0; k < sizes.size(); ++k) {
    const auto word = [column = words + k](size_t w) {
      return static_cast<Word>(column[w * max_lanes]);
    };
    const auto size = static_cast<size_t>(std::abs(sizes[k]));
    const long exponent = unit + units.of_column(k);
    if (!alike || size <= 2 || std::abs(exponent) > most_packed_exponent) {
      out[k] = packer.pack<R>(size, word, sizes[k] < 0, exponent);
      continue;
    }
#pragma GCC unroll 4
    for (size_t w = 0; w < most; ++w) room[w] = word(w);
    const size_t places = (size - 1) * word_places(R) + places_of(R, word(size - 1));
    out[k] = Packed::at(R, places, sizes[k] < 0, exponent, std::exchange(room, room + most));
  }
}

void pack_converted(const Converted& from, Radix radix, size_t start, const Destination& to,
                    Packer& packer) {
  for_runs(start + from.first, from.count, to.columns,
           [&](size_t e, size_t i, size_t j, size_t length) {
             (radix == Radix::two ? pack_run<Radix::two>
                                  : pack_run<Radix::ten>)(from.words + e, {from.sizes + e, length},
                                                          to.units.of_row(i), to.units.from(i, j),
                                                          to.entries + i * to.stride + j, packer);
           });
}

}  // namespace

void for_slice_blocks(const Base& base, size_t count, Slices slices,
                      const std::function<void(size_t, size_t)>& block) {
  const double work = static_cast<double>(slices.count) * (2 * table_work(base.size()) + 100);
  if (slices.count == 1) return for_blocks(count, base.size() + 12, work, block);
  constexpr size_t run = tuning::sliced_block_entries;
  parallel_for(ceil_div(count, run), work * static_cast<double>(count),
               [&](size_t task) { block(task * run, std::min(run, count - task * run)); });
}

void expect_next_slices(const Base& base, ConstPlanes x, Slices slices, size_t first,
                        size_t length) {
  if (slices.count == 1) return expect_next_block(x, base.size(), first, length);
  // Where no gap follows a plane's last slice, all slices are rows of one region.
  if (x.stride == slices.count * slices.stride)
    expect_next_block({x.data, slices.stride, x.count}, slices.count * base.size(), first, length);
}

void forward_aligned(const Base& base, const Aligned& from, Slices slices, Planes out) {
  const size_t places = word_places(from.radix);
  const auto block = [&](size_t start, size_t length) {
    expect_next_slices(base, out.entries(0, from.entries.size()), slices, start, length);
    for (size_t s = 0; s < slices.count; ++s) {
      const size_t offset = s * slices.words * places;
      const size_t width = s + 1 < slices.count ? slices.words * places : from.width - offset;
      const size_t words = ceil_div(width, places);
      const auto stage = [&](size_t first, size_t count, Staged to) {
        stage_entries(from, start + first, count, s * slices.words, words, slices.count > 1, to);
        return width;
      };
      forward_words(base, from.radix, width, std::cref(stage),
                    out.entries(s * slices.stride + start, length));
    }
  };
  for_slice_blocks(base, from.entries.size(), slices, std::cref(block));
}

void reverse_packed(const Base& base, Radix radix, ConstPlanes x, Slices slices,
                    const Destination& to) {
  const size_t words = (slices.count - 1) * slices.words + base.words(radix);
  const auto block = [&](size_t start, size_t length) {
    Packer packer(to.arena, std::min(length * words, tuning::packer_run_words));
    const auto take = [&](const Converted& from) {
      pack_converted(from, radix, start, to, packer);
    };
    expect_next_slices(base, x, slices, start, length);
    reverse_words(base, radix, x.entries(start, length), slices, std::cref(take));
  };
  for_slice_blocks(base, x.count, slices, std::cref(block));
}

}  // namespace sunzi::detail
