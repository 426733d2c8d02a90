// An input file in memory, and messages that point into it.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace sunzi::detail {

struct Source {
  std::string name;
  std::string text;
  std::size_t first_line = 1;  ///< for a piece of a file

  /// Throws std::invalid_argument: "name: cause".
  [[noreturn]] void refuse(std::string_view cause) const;
  /// Throws std::invalid_argument: "name:line:column: cause". `place` is a part of `text`.
  [[noreturn]] void refuse(std::string_view place, std::string_view cause) const;
  [[nodiscard]] std::size_t line_of(std::string_view place) const;
};

/// The bytes of a file, or of standard input for "-". Throws std::system_error.
Source load(const std::filesystem::path& path);

/// Turns the bytes into UTF-8 with no byte-order mark and with '\n' for every line end.
void decode(Source& source);

/// Takes the first line off `rest`, or gives nothing at the end.
std::optional<std::string_view> next_line(std::string_view& rest);

/// The length of the space, tab or no-break space that the text starts with, or 0.
std::size_t leading_blank(std::string_view text);
std::string_view trimmed(std::string_view text);
/// Takes the first run of non-blanks off `rest`; empty at the end.
std::string_view next_word(std::string_view& rest);
std::string lower_case(std::string_view text);

}  // namespace sunzi::detail
