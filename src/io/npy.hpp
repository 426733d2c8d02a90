// NumPy's .npy files: a magic string, a header that is a Python dictionary, and the raw entries.
#pragma once

#include "exact/exacts.hpp"
#include "io/source.hpp"

namespace sunzi::detail {

struct NpyHeader {
  char kind = 0;
  std::size_t size = 0;
  bool big_endian = false;
  bool by_columns = false;
  std::size_t rows = 1;
  std::size_t columns = 1;
  std::string obstacle{};
};

bool is_npy(std::string_view bytes);
Exacts read_npy(const Source& source);

/// What keeps the array that the file starts with from being a matrix; empty if nothing does.
std::string npy_obstacle(const Source& start);

/// Leaves the entries in `rest`, which starts as the file does.
NpyHeader take_npy_header(const Source& source, std::string_view& rest);
/// In: at least the header's entries. Messages count rows from `first_row`.
Exacts read_npy_rows(const Source& source, const NpyHeader& header, std::string_view entries,
                     std::size_t first_row);
[[noreturn]] void refuse_npy_size(const Source& source, const NpyHeader& header, std::size_t bytes);

/// Always of one length.
std::string npy_header(std::size_t rows, std::size_t columns, std::size_t parts);
/// The nearest double. Throws Overflow, naming the place, for an entry beyond them.
std::array<char, 8> npy_entry(const Packed& x, std::size_t row, std::size_t column);

}  // namespace sunzi::detail
