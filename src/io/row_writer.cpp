#include "io/row_writer.hpp"

#include <algorithm>
#include <iterator>

#include "support/memory.hpp"

namespace sunzi::detail {

RowWriter::RowWriter(FileFormat format, std::size_t digits, OutputFile* file, ByteSink otherwise)
    : format_(format),
      digits_(digits),
      file_(file),
      sink_(std::move(otherwise)),
      patched_(format == FileFormat::npy && file != nullptr && file->regular()),
      whole_(!patched_ && format != FileFormat::csv && format != FileFormat::tsv &&
             format != FileFormat::spaces) {
  if (file != nullptr) sink_ = [file](std::string_view bytes) { file->write(bytes); };
  if (patched_) sink_(npy_header(0, 0));
}

void RowWriter::write(RationalMatrix rows) {
  if (whole_) {
    std::vector<Exact>& entries = Access::entries(rows);
    if (const std::size_t count = kept_.size() + entries.size(); count > kept_.capacity()) {
      require_memory(4.0 * static_cast<double>(count) * sizeof(Exact), "output of this kind");
      kept_.reserve(2 * count);
    }
    std::ranges::move(entries, std::back_inserter(kept_));
  } else if (patched_) {
    write_npy_rows(rows, rows_, sink_);
  } else {
    write_as(format_, rows, digits_, sink_);
  }
  rows_ += rows.rows();
  columns_ = rows.columns();
}

void RowWriter::finish() {
  if (whole_) write_as(format_, matrix_of(rows_, columns_, std::move(kept_)), digits_, sink_);
  if (patched_) file_->rewrite_start(npy_header(rows_, columns_));
}

}  // namespace sunzi::detail
