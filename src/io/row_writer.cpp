#include "io/row_writer.hpp"

#include <algorithm>

#include "convert/decimal.hpp"
#include "exact/exact_matrix.hpp"
#include "exact/printing.hpp"
#include "io/npy.hpp"
#include "io/readers.hpp"

namespace sunzi::detail {

using std::size_t;
using namespace std::string_view_literals;

RowWriter::RowWriter(FileFormat format, size_t digits, OutputFile* file, ByteSink otherwise)
    : format_(format),
      digits_(digits),
      file_(file),
      printer_(file != nullptr ? [file](std::string_view bytes) { file->write(bytes); }
                               : std::move(otherwise)),
      streams_(format == FileFormat::npy ? file != nullptr && file->regular()
                                         : format != FileFormat::matrix_market) {}

void RowWriter::write_table(PackedView rows) {
  const char delimiter = format_ == FileFormat::csv ? ',' : format_ == FileFormat::tsv ? '\t' : ' ';
  printer_.print(rows.size(), [&](fmt::memory_buffer& text, size_t first, size_t end) {
    for (size_t i = first / rows.columns, j = first % rows.columns; first < end; ++i, j = 0) {
      const size_t length = std::min(end - first, rows.columns - j);
      append_numbers(text, rows.row(i).subspan(j, length), digits_, delimiter);
      if (j + length == rows.columns) text[text.size() - 1] = '\n';
      first += length;
    }
  });
}

/// As strings, because most parsers would round numbers to doubles.
void RowWriter::write_json(PackedView rows) {
  const size_t columns = std::max<size_t>(rows.columns, 1);
  printer_.print(rows.rows * columns, [&](fmt::memory_buffer& text, size_t first, size_t end) {
    for (size_t e = first; e < end; ++e) {
      const size_t j = e % columns;
      text.append(e + rows_ == 0 ? "[["sv : j == 0 ? ",\n ["sv : ", "sv);
      if (rows.columns > 0) {
        text.push_back('"');
        append_numbers(text, {&rows(e / columns, j), 1}, digits_, '"');
      }
      if (j + 1 == columns) text.push_back(']');
    }
  });
}

void RowWriter::write_matrix_market(PackedView matrix) {
  for (size_t e = 0; e < matrix.size() && digits_ == all_digits && !fractions_; ++e) {
    const Packed& x = matrix(e / matrix.columns, e % matrix.columns);
    fractions_ = x.form() == general_form && !is_decimal(*x.general);
  }
  printer_.print(fmt::format("%%MatrixMarket matrix array {} general\n",
                             fractions_ ? fractions_field : "real"));
  if (fractions_)
    printer_.print("% Entries may be fractions p/q, which are no part of the format.\n");
  printer_.print(fmt::format("{} {}\n", matrix.rows, matrix.columns));
  printer_.print(matrix.size(), [&](fmt::memory_buffer& text, size_t first, size_t end) {
    std::vector<Packed> run;
    for (size_t e = first; e < end; ++e) run.push_back(matrix(e % matrix.rows, e / matrix.rows));
    append_numbers(text, run, digits_, '\n');
  });
}

void RowWriter::write_rows(PackedView rows) {
  if (format_ == FileFormat::json) {
    write_json(rows);
  } else if (format_ == FileFormat::npy) {
    printer_.print(rows.size(), [&](fmt::memory_buffer& bytes, size_t first, size_t end) {
      for (size_t e = first; e < end; ++e) {
        const size_t i = e / rows.columns;
        const size_t j = e % rows.columns;
        bytes.append(npy_entry(rows(i, j), rows_ + i, j));
      }
    });
  } else {
    write_table(rows);
  }
  rows_ += rows.rows;
  columns_ = rows.columns;
}

void RowWriter::write(RationalMatrix rows) {
  if (rows.rows() == 0) {
    columns_ = rows.columns();
  } else if (streams_) {
    if (format_ == FileFormat::npy && rows_ == 0) printer_.print(npy_header(0, 0));
    write_rows(rows);
  } else {
    kept_.push_back(std::move(rows));
  }
}

void RowWriter::write_whole(PackedView matrix) {
  if (format_ == FileFormat::npy) printer_.print(npy_header(matrix.rows, matrix.columns));
  format_ == FileFormat::matrix_market ? write_matrix_market(matrix) : write_rows(matrix);
  if (format_ == FileFormat::json) printer_.print(rows_ == 0 ? "[]\n" : "]\n");
  flush();
}

std::string_view RowWriter::warning() const {
  return fractions_ ? "the Matrix Market file has fractions p/q, so only Sunzi reads it; ask for a "
                      "number of digits to get one that other programs read"
                    : "";
}

void RowWriter::finish() {
  if (kept_.size() == 1) return write_whole(kept_.front());
  if (!kept_.empty()) return write_whole(Selection::stacked(kept_));
  if (!streams_ || rows_ == 0 || format_ == FileFormat::json)
    return write_whole({nullptr, 0, columns_, columns_});
  flush();
  if (format_ == FileFormat::npy) file_->rewrite_start(npy_header(rows_, columns_));
}

}  // namespace sunzi::detail
