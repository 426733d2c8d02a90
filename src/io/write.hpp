// Matrices as text.
#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

#include "sunzi/rational.hpp"

namespace sunzi::detail {

enum class FileFormat { csv, tsv, spaces, matrix_market, json, npy };

/// By extension, and CSV if there is none. Throws std::invalid_argument for an unknown one.
FileFormat file_format_of(const std::filesystem::path& path);

using ByteSink = std::function<void(std::string_view)>;

void write_as(FileFormat format, const RationalMatrix& matrix, std::size_t digits,
              const ByteSink& sink);

/// Always of one length.
std::string npy_header(std::size_t rows, std::size_t columns);
/// To the nearest doubles. Throws Overflow for an entry beyond them, counting from `first_row`.
void write_npy_rows(const RationalMatrix& matrix, std::size_t first_row, const ByteSink& sink);

}  // namespace sunzi::detail
