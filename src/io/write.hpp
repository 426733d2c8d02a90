// Matrices as text.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string_view>

#include "exact/exacts.hpp"

namespace sunzi::detail {

enum class FileFormat { csv, tsv, spaces, matrix_market, json, npy };

/// By extension, and CSV if there is none. Throws std::invalid_argument for an unknown one.
FileFormat file_format_of(const std::filesystem::path& path);

using ByteSink = std::function<void(std::string_view)>;

/// These give a warning for the user, or an empty text.
std::string_view write_as(FileFormat format, const Exacts& matrix, std::size_t digits,
                          const ByteSink& sink);
std::string_view write_file(const std::filesystem::path& path, const Exacts& matrix,
                            std::size_t digits);
/// As CSV.
void write_stream(std::ostream& out, const Exacts& matrix, std::size_t digits);

}  // namespace sunzi::detail
