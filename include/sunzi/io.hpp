// Matrix files. docs/files.md describes the formats.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>

#include "sunzi/rational.hpp"

namespace sunzi {

/// What to do where a table is ambiguous. Everything is detected unless it is set here.
struct ReadOptions {
  /// ' ' stands for any run of spaces and tabs.
  std::optional<char> delimiter{};
  /// '.' or ','
  std::optional<char> decimal{};
  std::optional<bool> header{};
  /// Is told, one line at a time, what was skipped.
  std::function<void(const std::string&)> notify{};
};

/// Reads a file, or standard input for "-". Throws std::system_error if it cannot be read, and
/// std::invalid_argument, with the line and column, if it holds no matrix.
RationalMatrix read_matrix(const std::filesystem::path& path, const ReadOptions& options = {});

/// Writes the format that the extension names, whole or not at all.
void write_matrix(const std::filesystem::path& path, const RationalMatrix& matrix,
                  std::size_t digits);

/// Writes CSV with no header.
void write_matrix(std::ostream& out, const RationalMatrix& matrix, std::size_t digits);

}  // namespace sunzi
