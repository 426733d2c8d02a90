// Sums of a few shifted mantissas. Signs and lengths are as good as random, so no branch is on
// them.
#pragma once

#include <array>
#include <span>
#include <utility>

#include "format/radix.hpp"

namespace sunzi::detail {

/// ±⌊mantissa/2^down⌋, read a word at a time. `down` may be negative.
class ShiftedWords {
 public:
  ShiftedWords(const Word* words, std::size_t size, long down, bool negative)
      : words_(size == 0 ? &none : words),
        size_(size),
        next_(static_cast<std::size_t>(down >> 6)),
        down_(static_cast<unsigned>(down) % 64),
        sign_(0 - Word{negative}),
        low_(take()) {}

  [[nodiscard]] Word carry() const { return sign_ & 1U; }
  /// Complemented, if it is negative.
  [[gnu::always_inline]] Word operator()() {
    const Word high = take();
    const auto word = static_cast<Word>((__uint128_t{high} << 64U | low_) >> (down_ % 64));
    low_ = high;
    return word ^ sign_;
  }

 private:
  static constexpr Word none = 0;

  [[gnu::always_inline]] Word take() {
    const Word inside = 0 - Word{next_ < size_};
    return words_[next_++ & inside] & inside;
  }

  const Word* words_;
  std::size_t size_;
  std::size_t next_;
  unsigned down_;
  Word sign_;
  Word low_;
};

/// Writes the size of the sum, and tells whether it is negative. In: it fits, with a bit to spare.
template <class... Terms>
[[gnu::always_inline]] inline bool add_words(std::span<Word> sum, Terms... terms) {
  Word carry = (terms.carry() + ...);
  for (Word& word : sum) {
    Word total = std::exchange(carry, 0);
    ((carry += __builtin_add_overflow(total, terms(), &total)), ...);
    word = total;
  }
  const Word sign = 0 - (sum.back() >> 63U);
  carry = sign & 1U;
  for (Word& word : sum) carry = __builtin_add_overflow(word ^ sign, carry, &word);
  return sign != 0;
}

}  // namespace sunzi::detail
