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

namespace {

/// The pieces one below the other, whose words stay where they are.
Selection stacked_cells(std::span<const Exacts> pieces, size_t parts) {
  size_t rows = 0;
  for (const Exacts& piece : pieces) rows += piece.rows();
  Selection all(rows, pieces.front().columns() * parts);
  auto next = all.entries.begin();
  for (const Exacts& piece : pieces) {
    for (size_t e = 0; e < piece.rows() * piece.columns(); ++e) {
      for (size_t p = 0; p < parts; ++p)
        *next++ = p < piece.parts() ? entries_of(piece.part(p))[e] : Packed{};
    }
  }
  return all;
}

}  // namespace

RowWriter::RowWriter(FileFormat format, size_t digits, OutputFile* file, ByteSink otherwise)
    : format_(format),
      digits_(digits),
      file_(file),
      printer_(file != nullptr ? [file](std::string_view bytes) { file->write(bytes); }
                               : std::move(otherwise)),
      streams_(format == FileFormat::npy ? file != nullptr && file->regular()
                                         : format != FileFormat::matrix_market) {}

void RowWriter::append_entries(fmt::memory_buffer& text, std::span<const Packed> cells,
                               char separator) const {
  if (parts_ == 1) return append_numbers(text, cells, digits_, separator);
  fmt::memory_buffer both;
  append_numbers(both, cells, digits_, '\n');
  for (std::string_view rest(both.data(), both.size()); const auto real = next_line(rest);) {
    const std::string_view imaginary = next_line(rest).value_or("");
    const bool market = format_ == FileFormat::matrix_market;
    for (const std::string_view piece : {*real,
                                         market                       ? " "sv
                                         : imaginary.starts_with('-') ? ""sv
                                                                      : "+"sv,
                                         imaginary, market ? ""sv : "j"sv})
      text.append(piece);
    text.push_back(separator);
  }
}

void RowWriter::write_table(PackedView rows) {
  const char delimiter = format_ == FileFormat::csv ? ',' : format_ == FileFormat::tsv ? '\t' : ' ';
  printer_.print(rows.size() / parts_, [&](fmt::memory_buffer& text, size_t first, size_t end) {
    for (size_t i = first / columns_, j = first % columns_; first < end; ++i, j = 0) {
      const size_t length = std::min(end - first, columns_ - j);
      append_entries(text, rows.row(i).subspan(j * parts_, length * parts_), delimiter);
      if (j + length == columns_) text[text.size() - 1] = '\n';
      first += length;
    }
  });
}

/// As strings, because most parsers would round numbers to doubles.
void RowWriter::write_json(PackedView rows) {
  const size_t columns = std::max<size_t>(columns_, 1);
  printer_.print(rows.rows * columns, [&](fmt::memory_buffer& text, size_t first, size_t end) {
    for (size_t e = first; e < end; ++e) {
      const size_t j = e % columns;
      text.append(e + rows_ == 0 ? "[["sv : j == 0 ? ",\n ["sv : ", "sv);
      if (columns_ > 0) {
        text.push_back('"');
        append_entries(text, {&rows(e / columns, j * parts_), parts_}, '"');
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
                             parts_ == 1 ? (fractions_ ? fractions_field : "real")
                                         : (fractions_ ? complex_fractions_field : "complex")));
  if (fractions_)
    printer_.print("% Entries may be fractions p/q, which are no part of the format.\n");
  printer_.print(fmt::format("{} {}\n", matrix.rows, matrix.columns / parts_));
  printer_.print(matrix.size() / parts_, [&](fmt::memory_buffer& text, size_t first, size_t end) {
    std::vector<Packed> run;
    for (size_t c = first * parts_; c < end * parts_; ++c)
      run.push_back(
          matrix(c / parts_ % matrix.rows, c / parts_ / matrix.rows * parts_ + c % parts_));
    append_entries(text, run, '\n');
  });
}

void RowWriter::write_rows(PackedView rows) {
  columns_ = rows.columns / parts_;
  if (format_ == FileFormat::json) {
    write_json(rows);
  } else if (format_ == FileFormat::npy) {
    printer_.print(rows.size(), [&](fmt::memory_buffer& bytes, size_t first, size_t end) {
      for (size_t e = first; e < end; ++e) {
        const size_t i = e / rows.columns;
        const size_t c = e % rows.columns;
        bytes.append(npy_entry(rows(i, c), rows_ + i, c / parts_));
      }
    });
  } else {
    write_table(rows);
  }
  rows_ += rows.rows;
}

void RowWriter::write(Exacts rows) {
  if (rows.parts() > parts_ && rows_ > 0 && format_ == FileFormat::npy) {
    throw std::invalid_argument(fmt::format(
        "the input is real for {} rows and then complex; write its first entry as in 1+0j", rows_));
  }
  parts_ = std::max(parts_, rows.parts());
  if (rows.rows() == 0) {
    columns_ = rows.columns();
  } else if (streams_) {
    if (format_ == FileFormat::npy && rows_ == 0) printer_.print(npy_header(0, 0, parts_));
    parts_ == 1 ? write_rows(rows.part(0)) : write_rows(stacked_cells({&rows, 1}, parts_));
  } else {
    kept_.push_back(std::move(rows));
  }
}

void RowWriter::write_whole(const Exacts& matrix) {
  parts_ = matrix.parts();
  parts_ == 1 ? write_all(matrix.part(0)) : write_all(stacked_cells({&matrix, 1}, parts_));
}

void RowWriter::write_all(PackedView matrix) {
  if (format_ == FileFormat::npy)
    printer_.print(npy_header(matrix.rows, matrix.columns / parts_, parts_));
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
  if (!kept_.empty()) return write_all(stacked_cells(kept_, parts_));
  if (!streams_ || rows_ == 0 || format_ == FileFormat::json)
    return write_all({nullptr, 0, columns_ * parts_, columns_ * parts_});
  flush();
  if (format_ == FileFormat::npy) file_->rewrite_start(npy_header(rows_, columns_, parts_));
}

}  // namespace sunzi::detail
