#include "io/write.hpp"

#include <fmt/core.h>

#include <ostream>
#include <stdexcept>
#include <system_error>

#include "io/row_writer.hpp"
#include "io/source.hpp"
#include "sunzi/io.hpp"

namespace sunzi {
namespace detail {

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

std::string_view write_as(FileFormat format, const Exacts& matrix, std::size_t digits,
                          const ByteSink& sink) {
  RowWriter writer(format, digits, nullptr, sink);
  writer.write_whole(matrix);
  return writer.warning();
}

std::string_view write_file(const std::filesystem::path& path, const Exacts& matrix,
                            std::size_t digits) {
  const auto format = file_format_of(path);
  OutputFile file(path);
  const std::string_view warning =
      write_as(format, matrix, digits, [&](std::string_view bytes) { file.write(bytes); });
  file.commit();
  return warning;
}

void write_stream(std::ostream& out, const Exacts& matrix, std::size_t digits) {
  write_as(FileFormat::csv, matrix, digits, [&](std::string_view bytes) {
    if (!(out << bytes)) throw std::system_error(std::io_errc::stream, "cannot write the matrix");
  });
}

}  // namespace detail

void write_matrix(const std::filesystem::path& path, const RationalMatrix& matrix,
                  std::size_t digits) {
  detail::write_file(path, matrix, digits);
}

void write_matrix(std::ostream& out, const RationalMatrix& matrix, std::size_t digits) {
  detail::write_stream(out, matrix, digits);
}

}  // namespace sunzi
