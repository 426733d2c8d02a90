// Lines, blanks and words of UTF-8 text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sunzi::detail {

inline constexpr auto npos = std::string_view::npos;
inline constexpr std::string_view decimal_digits = "0123456789";

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_ascii_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
/// One or more.
constexpr bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of(decimal_digits) == npos;
}

/// Takes the first line off `rest`, or gives nothing at the end.
std::optional<std::string_view> next_line(std::string_view& rest);

/// The length of the space, tab or no-break space that the text starts with, or 0.
std::size_t leading_blank(std::string_view text);
std::string_view trimmed(std::string_view text);
/// Takes the first run of non-blanks off `rest`; empty at the end.
std::string_view next_word(std::string_view& rest);
std::string lower_case(std::string_view text);

/// Whether it is one of the words that spaces separate in the list.
bool is_among(std::string_view word, std::string_view list);
/// The value, if the text is nothing but its digits.
std::optional<std::size_t> count_of(std::string_view text);
/// In quotes if a shell would need them, and with ? for control characters.
std::string shell_word(std::string_view text);

}  // namespace sunzi::detail
