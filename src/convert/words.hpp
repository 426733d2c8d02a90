// The converters between words in either radix and residues. Each is one product with a constant
// table, for a block of entries on this thread.
#pragma once

#include <functional>

#include "format/base.hpp"

namespace sunzi::detail {

/// Room for the words of up to 32 entries, all zero. Word w of entry e is words[32·w + e], and
/// w = −1 may be written too, to no effect. So may a zero, one word past those of the most places.
struct Staged {
  Word* words;
  Digit* signs;  ///< −1 for a negative entry
};

/// Writes `count` entries from `first` on, and gives the most places that one has.
using Stager = std::function<std::size_t(std::size_t first, std::size_t count, Staged to)>;

/// Gives the most places of any entry. In: an array, and entries in range with at most `places`.
std::size_t forward_words(const Base& base, Radix radix, std::size_t places, const Stager& stage,
                          Planes out);

/// Up to 32 entries from `first` on.
struct Converted {
  std::size_t first;
  std::size_t count;
  const std::int64_t* words;
  std::size_t stride;
  const std::int64_t* sizes;  ///< in words, with the entry's sign

  [[nodiscard]] std::size_t size(std::size_t e) const {
    return static_cast<std::size_t>(std::abs(sizes[e]));
  }
};
using Receiver = std::function<void(const Converted&)>;

/// A number that is Σ Xₛ·R^(s·words), for a word's radix R. Each Xₛ is `stride` entries after the
/// last.
struct Slices {
  std::size_t count = 1;
  std::size_t words = 0;
  std::size_t stride = 0;
};

/// x holds the first slices. In: a single is binary and has one slice. With several, the range has
/// at most three slices' words.
void reverse_words(const Base& base, Radix radix, ConstPlanes x, Slices slices,
                   const Receiver& take);

}  // namespace sunzi::detail
