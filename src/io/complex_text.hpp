// The ways in which programs and people write a complex number.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sunzi::detail {

/// Each as parse_number takes it.
struct ComplexText {
  std::string real;
  std::string imaginary;
};

/// Such as 1.5-2j, (1 + 2*I), 2im, (1,2) or mpc(real='1', imag='2'). Nothing for a real number.
std::optional<ComplexText> complex_text(std::string_view text, char decimal);

/// A lone i or j is a name, except among numbers.
bool is_imaginary_unit(std::string_view text);

/// Where blanks separate entries: the length of a complex one that has blanks or a comma in it, if
/// the text starts with one whose first word has that length; otherwise that length. `a -bj` is two
/// entries, unless it is in `brackets` and as NumPy or Python has it.
std::size_t spaced_complex_length(std::string_view text, std::size_t first_word, bool brackets);

/// The length of the complex number in parentheses that the text starts with, or 0.
std::size_t enclosed_complex_length(std::string_view text);

/// The same, but not for (1, 2), which is a row.
bool starts_with_complex(std::string_view text);

}  // namespace sunzi::detail
