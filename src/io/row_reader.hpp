// Reads a matrix a few rows at a time, from a file or from a pipe that is still being written.
#pragma once

#include <memory>
#include <optional>

#include "io/gzip.hpp"
#include "io/npy.hpp"
#include "io/table.hpp"

namespace sunzi::detail {

/// Tables in a one-byte encoding and .npy files in row order, compressed or not, take constant
/// memory. Any other kind is read whole. Errors are those of read_matrix.
class RowReader {
 public:
  RowReader(const std::filesystem::path& path, ReadOptions options,
            std::size_t piece_bytes = std::size_t{1} << 18U);
  RowReader(const RowReader&) = delete;
  RowReader& operator=(const RowReader&) = delete;
  ~RowReader();

  /// Nothing after the last row.
  std::optional<Exacts> next();

  /// The share of the file that has been read; 0 for a pipe.
  [[nodiscard]] double done() const { return size_ > 0 ? static_cast<double>(read_) / size_ : 0; }

 private:
  enum class Kind { unknown, table, npy, finished };

  bool read_raw(std::string& to);
  void read_more();
  std::optional<Exacts> start();
  Exacts read_whole();
  Source take_lines();
  std::optional<Exacts> next_of_table();
  std::optional<Exacts> next_of_npy();

  ReadOptions options_;
  std::size_t piece_bytes_;
  Source file_;          // its name, and the next line
  std::string pending_;  // decompressed, and not parsed yet
  int descriptor_ = 0;
  double size_ = 0;
  std::size_t read_ = 0;
  bool ended_ = false;

  std::unique_ptr<Inflater> inflater_;
  std::string compressed_;  // all of it, until the kind is known
  std::size_t inflated_ = 0;

  Kind kind_ = Kind::unknown;
  TableLayout table_;
  NpyHeader npy_;
  std::size_t npy_row_ = 0;
};

}  // namespace sunzi::detail
