#include "io/write.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ostream>
#include <stdexcept>
#include <system_error>

#include "convert/decimal.hpp"
#include "convert/rational.hpp"
#include "io/output_file.hpp"
#include "io/source.hpp"
#include "sunzi/io.hpp"
#include "support/parallel.hpp"
#include "support/progress.hpp"

namespace sunzi {
namespace detail {
namespace {

using std::size_t;

/// Sends append(text, 0) … append(text, count − 1) to the sink in order, formatting in threads.
template <class Append>
void write_pieces(size_t count, const ByteSink& sink, const Append& append) {
  constexpr size_t run = 256;
  std::array<std::string, 64> texts;
  for (size_t first = 0; first < count; first += run * texts.size()) {
    const size_t length = std::min(count - first, run * texts.size());
    report_progress("writing", static_cast<double>(first) / static_cast<double>(count));
    parallel_for(ceil_div(length, run), tuning::gmp_entry_work * static_cast<double>(length),
                 [&](size_t t) {
                   texts[t].clear();
                   for (size_t e = t * run; e < std::min(length, (t + 1) * run); ++e)
                     append(texts[t], first + e);
                 });
    for (size_t t = 0; t < ceil_div(length, run); ++t) sink(texts[t]);
  }
}

void write_table(char delimiter, const RationalMatrix& matrix, size_t digits,
                 const ByteSink& sink) {
  const std::vector<Exact>& entries = Access::entries(matrix);
  write_pieces(entries.size(), sink, [&](std::string& text, size_t e) {
    append_number(text, entries[e], digits);
    text += (e + 1) % matrix.columns() == 0 ? '\n' : delimiter;
  });
}

void write_matrix_market(const RationalMatrix& matrix, size_t digits, const ByteSink& sink) {
  const std::vector<Exact>& entries = Access::entries(matrix);
  sink("%%MatrixMarket matrix array real general\n");
  if (digits == all_digits && !std::ranges::all_of(entries, is_decimal)) {
    sink("% Entries may be fractions p/q, which most readers of this format do not take.\n");
  }
  sink(fmt::format("{} {}\n", matrix.rows(), matrix.columns()));
  write_pieces(entries.size(), sink, [&](std::string& text, size_t e) {
    append_number(text, entries[e % matrix.rows() * matrix.columns() + e / matrix.rows()], digits);
    text += '\n';
  });
}

/// As strings, because most parsers would round numbers to doubles.
void write_json(const RationalMatrix& matrix, size_t digits, const ByteSink& sink) {
  const size_t columns = std::max<size_t>(matrix.columns(), 1);
  sink("[");
  write_pieces(matrix.rows() * columns, sink, [&](std::string& text, size_t e) {
    text += e == 0 ? "[" : e % columns == 0 ? ",\n [" : ", ";
    if (matrix.columns() > 0) {
      append_number(text += '"', Access::entries(matrix)[e], digits);
      text += '"';
    }
    if ((e + 1) % columns == 0) text += ']';
  });
  sink("]\n");
}

}  // namespace

FileFormat file_format_of(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".csv" || extension.empty()) return FileFormat::csv;
  if (extension == ".tsv") return FileFormat::tsv;
  if (extension == ".txt" || extension == ".dat") return FileFormat::spaces;
  if (extension == ".mtx" || extension == ".mm") return FileFormat::matrix_market;
  if (extension == ".json") return FileFormat::json;
  if (extension == ".npy") return FileFormat::npy;
  throw std::invalid_argument(fmt::format(
      "cannot tell a format from the extension of {}; use .csv, .tsv, .txt, .mtx, .json or .npy",
      path.string()));
}

void write_as(FileFormat format, const RationalMatrix& matrix, size_t digits,
              const ByteSink& sink) {
  switch (format) {
    case FileFormat::csv:
      return write_table(',', matrix, digits, sink);
    case FileFormat::tsv:
      return write_table('\t', matrix, digits, sink);
    case FileFormat::spaces:
      return write_table(' ', matrix, digits, sink);
    case FileFormat::json:
      return write_json(matrix, digits, sink);
    case FileFormat::npy:
      sink(npy_header(matrix.rows(), matrix.columns()));
      return write_npy_rows(matrix, 0, sink);
    case FileFormat::matrix_market:
      return write_matrix_market(matrix, digits, sink);
  }
}

}  // namespace detail

void write_matrix(const std::filesystem::path& path, const RationalMatrix& matrix,
                  std::size_t digits) {
  const auto format = detail::file_format_of(path);
  detail::OutputFile file(path);
  write_as(format, matrix, digits, [&](std::string_view bytes) { file.write(bytes); });
  file.commit();
}

void write_matrix(std::ostream& out, const RationalMatrix& matrix, std::size_t digits) {
  write_as(detail::FileFormat::csv, matrix, digits, [&](std::string_view bytes) {
    if (!(out << bytes)) throw std::system_error(std::io_errc::stream, "cannot write the matrix");
  });
}

}  // namespace sunzi
