// An input file in memory, and messages that point into it.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/words.hpp"
#include "support/buffer.hpp"

namespace sunzi {
struct ReadOptions;
}

namespace sunzi::detail {

inline constexpr std::string_view standard_input = "standard input";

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
  std::size_t first_line = 1;         ///< for a piece of a file
  std::optional<std::string> member;  ///< the matrix that is asked for, by name
  Buffer<char> room;
  unsigned marks = ~0U;      ///< the text_marks that it may have
  bool had_returns = false;  ///< whether decoding took out a '\r'

  /// Throws std::invalid_argument: "name: cause".
  [[noreturn]] void refuse(std::string_view cause) const;
  /// Throws std::invalid_argument: "name:line:column: cause". `place` is a part of `text`.
  [[noreturn]] void refuse(std::string_view place, std::string_view cause) const;
  [[nodiscard]] std::size_t line_of(std::string_view place) const;
  /// Its name as a command line has it.
  [[nodiscard]] std::string as_argument() const;
};

/// The bytes of a file, or of standard input for "-". Throws std::system_error.
Source load(const std::filesystem::path& path);

/// A file, and the name after its colon if the path is FILE:NAME and no file's own.
struct Located {
  explicit Located(const std::filesystem::path& path);
  std::filesystem::path file;
  std::optional<std::string> member;
};

/// Turns the bytes into UTF-8 with no byte-order mark and with '\n' for every line end.
void decode(Source& source);

/// Through the options' `notify`, after the source's name.
void tell(const Source& source, const ReadOptions& options, std::string_view note);

}  // namespace sunzi::detail
