// An input file in memory, and messages that point into it.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "support/buffer.hpp"

namespace sunzi::detail {

struct Source {
  Source() = default;
  /// With a copy of the bytes.
  Source(std::string source_name, std::string_view bytes, std::size_t line = 1);

  /// Replaces the text by that many bytes, which are not set, and gives them.
  std::span<char> make_room(std::size_t size);
  void assign(std::string_view bytes);
  /// The text, to be changed in place.
  [[nodiscard]] char* writable() const { return room.data() + (text.data() - room.data()); }

  std::string name;
  std::string_view text;
  std::size_t first_line = 1;  ///< for a piece of a file
  Buffer<char> room;
  unsigned marks = ~0U;  ///< the text_marks that it may have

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
