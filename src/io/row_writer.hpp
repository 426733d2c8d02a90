// Writes a matrix whose rows come a few at a time.
#pragma once

#include "exact/exacts.hpp"
#include "io/output_file.hpp"
#include "io/printer.hpp"

namespace sunzi::detail {

class RowWriter {
 public:
  /// Writes to `file`, or to `otherwise` if that is null.
  RowWriter(FileFormat format, std::size_t digits, OutputFile* file, ByteSink otherwise);

  /// Whether rows take no memory once they are written. Matrix Market is by columns, and a .npy
  /// header comes first unless it can be written again.
  [[nodiscard]] bool streams() const { return streams_; }

  /// The last rows may wait for the next call. In: no real rows after complex ones.
  void write(Exacts rows);
  void flush() { printer_.flush(); }
  void finish();

  /// The same bytes as `write` and `finish`, for a matrix that is whole.
  void write_whole(const Exacts& matrix);

  /// What the user should know about what was written; empty if nothing.
  [[nodiscard]] std::string_view warning() const;

 private:
  /// These take cells.
  void write_all(PackedView matrix);
  void append_entries(fmt::memory_buffer& text, std::span<const Packed> cells,
                      char separator) const;
  void write_rows(PackedView rows);
  void write_table(PackedView rows);
  void write_json(PackedView rows);
  void write_matrix_market(PackedView matrix);

  FileFormat format_;
  std::size_t digits_;
  OutputFile* file_;
  Printer printer_;
  bool streams_;
  bool fractions_ = false;
  std::size_t parts_ = 1;
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<Exacts> kept_;
};

}  // namespace sunzi::detail
