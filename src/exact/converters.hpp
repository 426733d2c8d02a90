// The converters between packed numbers and residues, in threads.
#pragma once

#include "convert/words.hpp"
#include "exact/aligned.hpp"

namespace sunzi::detail {

/// Writes the integers row by row; `out` holds their first slices. Each slice has the sign of its
/// entry. In: an array, and slices in range.
void forward_aligned(const Base& base, const Aligned& from, Slices slices, Planes out);

/// Calls block(first, length) over entries that have these slices, in threads.
void for_slice_blocks(const Base& base, std::size_t count, Slices slices,
                      const std::function<void(std::size_t, std::size_t)>& block);

/// Tells the tile about all slices of the block that this thread is likely to take next.
void expect_next_slices(const Base& base, ConstPlanes x, Slices slices, std::size_t first,
                        std::size_t length);

/// A block of a matrix in a store.
struct Destination {
  Packed* entries;
  std::size_t columns;
  std::size_t stride;
  Units units;
  Arena& arena;
};

/// Sets the entries, row by row, to the integers times their units. x holds their first slices.
void reverse_packed(const Base& base, Radix radix, ConstPlanes x, Slices slices,
                    const Destination& to);

}  // namespace sunzi::detail
