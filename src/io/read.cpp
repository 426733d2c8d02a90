// Tells a file's kind from its content, and chooses the reader.
#include <algorithm>
#include <array>

#include "io/gzip.hpp"
#include "io/npy.hpp"
#include "io/printed.hpp"
#include "io/readers.hpp"
#include "io/table.hpp"
#include "io/zip.hpp"
#include "support/progress.hpp"

namespace sunzi {
namespace detail {
namespace {

using std::size_t;
using std::string_view;
using namespace std::string_view_literals;

void refuse_other_binary_kinds(const Source& source) {
  const string_view bytes = source.text;
  constexpr auto kinds = std::to_array<std::pair<string_view, string_view>>(
      {{"\xD0\xCF\x11\xE0",
        "an old or encrypted Excel workbook; save it as .xlsx with no password, or as CSV"},
       {"MATLAB 5.0 MAT-file", "a MAT-file that is damaged or cut short; save it again"},
       {"MATLAB 7.3 MAT-file", "a MAT-file of version 7.3; save it with -v7"},
       {"Octave-1-", "in Octave's binary format; save it with -text or -v7"},
       {"ARMA_MAT_BIN", "in Armadillo's binary format; save it as arma_ascii or csv_ascii"},
       {"\x89HDF", "an HDF5 file; export the matrix as CSV or .npy"},
       {"\x1F\x8B", "compressed twice; decompress it first"},
       {"BZh91AY", "compressed with bzip2; decompress it first, or use gzip"},
       {"\xFD"
        "7zXZ",
        "compressed with xz; decompress it first, or use gzip"},
       {"\x28\xB5\x2F\xFD", "compressed with zstd; decompress it first, or use gzip"}});
  for (const auto& [mark, kind] : kinds) {
    if (bytes.starts_with(mark)) source.refuse("this is " + std::string(kind));
  }
  if (bytes.size() > 262 && bytes.substr(257, 5) == "ustar")
    source.refuse("this is a tar archive; unpack it, and name the matrix file");
}

Exacts read_zip(const Source& source, const ReadOptions& options) {
  Zip archive(source);
  if (archive.has("xl/workbook.xml")) return read_xlsx(source, options, archive);
  if (std::ranges::any_of(archive.names(),
                          [](const std::string& name) { return name.ends_with(".npy"); }))
    return read_npz(source, options, archive);
  source.refuse(archive.has("content.xml") || archive.has("xl/workbook.bin")
                    ? "this is an OpenDocument or binary Excel workbook; save it as .xlsx or CSV"
                    : "this is a zip archive with no workbook or NumPy array; unpack it, and name "
                      "the matrix file");
}

void refuse_member(const Source& source) {
  if (source.member)
    source.refuse("holds one matrix, which has no name; leave out :" + shell_word(*source.member));
}

/// Its third line starts with a type such as RUA, and its fourth with a Fortran format.
bool is_harwell_boeing(string_view text) {
  std::array<string_view, 4> lines;
  for (string_view& line : lines) line = next_line(text).value_or("");
  const std::string type = lower_case(next_word(lines[2]));
  return type.size() == 3 && "rcpiq"sv.find(type[0]) != npos && "suhzr"sv.find(type[1]) != npos &&
         (type[2] == 'a' || type[2] == 'e') && trimmed(lines[3]).starts_with('(');
}

}  // namespace

bool is_plain_table(Source start, const ReadOptions& options) {
  if (is_zip(start.text) || start.text.find('\0') != npos) return false;
  decode(start);
  // Titles and headers are told from the rows below them, so there must be some.
  size_t rows = 0;
  string_view rest = start.text;
  while (const auto line = next_line(rest)) {
    const string_view text = trimmed(*line);
    if (text.find_first_of("0123456789") != npos && text.find_first_of("#%/") != 0) ++rows;
  }
  if (rows < 32 || is_matrix_market(start.text) || is_harwell_boeing(start.text) ||
      is_nested(start.text) || is_octave_text(start.text))
    return false;
  Skipped skipped;
  Lines lines(start, skipped, false);
  return !recognise_printed(start, options, lines);
}

Exacts read_source(Source source, const ReadOptions& options) {
  const Stage stage("reading");
  if (is_gzip(source.text)) decompress(source);
  if (is_zip(source.text)) return read_zip(source, options);
  if (is_mat(source.text)) return read_mat(source, options);
  if (is_npy(source.text)) {
    refuse_member(source);
    return read_npy(source);
  }
  refuse_other_binary_kinds(source);
  decode(source);
  if (is_octave_text(source.text)) return read_octave_text(source, options);
  refuse_member(source);
  if (is_matrix_market(source.text)) return read_matrix_market(source);
  if (is_harwell_boeing(source.text))
    source.refuse(
        "this is a Harwell-Boeing or Rutherford-Boeing file; use its Matrix Market version");
  if (is_nested(source.text)) return read_nested(source, options);
  TableLayout layout;
  return read_table(source, options, layout);
}

Exacts read_file(const std::filesystem::path& path, const ReadOptions& options) {
  const Located located(path);
  Source source = load(located.file);
  source.member = located.member;
  return read_source(std::move(source), options);
}

}  // namespace detail

RationalMatrix read_matrix(const std::filesystem::path& path, const ReadOptions& options) {
  detail::Exacts matrix = detail::read_file(path, options);
  if (matrix.parts() == 2)
    throw std::invalid_argument(path.string() +
                                ": this is a complex matrix; use read_complex_matrix");
  return matrix.take();
}

}  // namespace sunzi
