// The text kernels of the portable path, which the vector paths also use at the edges of their
// text.
#pragma once

#include <algorithm>

#include "kernels/eights.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail::portable {

inline unsigned text_marks(std::string_view text) {
  unsigned marks = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (static_cast<signed char>(c) <= 0 || c == '\r') marks |= odd_bytes;
    if ((c >= '!' && c <= '%') || c == '/') marks |= comment_marks;
    if ((c == ',' || c == ' ') && i + 2 < text.size() && text[i + 1] == '0' && text[i + 2] >= '0' &&
        text[i + 2] <= '9')
      marks |= leading_zeros;
  }
  return marks;
}

inline void mark_others(std::string_view text, std::uint8_t* bits) {
  for (; !text.empty(); text.remove_prefix(std::min<std::size_t>(8, text.size()))) {
    unsigned others = 0xFF;
    for (std::size_t i = 0; i < 8 && i < text.size(); ++i)
      others ^= (text[i] >= '0' && text[i] <= '9' ? 1U : 0U) << i;
    *bits++ = static_cast<std::uint8_t>(others);
  }
}

inline void read_number(std::string_view high, std::string_view low, std::uint64_t* words) {
  const auto take = [](std::string_view& digits, std::size_t most) {
    const std::string_view last = digits.substr(digits.size() - std::min(digits.size(), most));
    digits.remove_suffix(last.size());
    return value_of(last, last.data() + last.size());
  };
  while (low.size() >= 16) *words++ = take(low, 16);
  if (!low.empty()) {
    std::uint64_t word = take(high, 16 - low.size());
    for (std::size_t i = 0; i < low.size(); ++i) word *= 10;
    *words++ = word + take(low, 16);
  }
  while (!high.empty()) *words++ = take(high, 16);
}

inline void read_words(std::span<const WrittenDigits> numbers, const char* /*begin*/) {
  for (const WrittenDigits& number : numbers) read_number(number.high, number.low, number.words);
}

inline void write_words(const std::uint64_t* words, std::size_t count, char* text) {
  for (std::size_t w = 0; w < count; ++w) {
    std::uint64_t word = words[w];
    for (std::size_t i = 16; i-- > 0; word /= 10)
      text[16 * w + i] = static_cast<char>('0' + word % 10);
  }
}

}  // namespace sunzi::detail::portable
