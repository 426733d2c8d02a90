// Tells a file's kind from its content, and chooses the reader.
#include <array>

#include "io/gzip.hpp"
#include "io/npy.hpp"
#include "io/readers.hpp"
#include "io/table.hpp"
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
      {{"\xD0\xCF\x11\xE0", "an Excel workbook; save the sheet as CSV"},
       {"MATLAB 5.0 MAT-file", "a MATLAB file; export it with writematrix"},
       {"MATLAB 7.3 MAT-file", "a MATLAB file; export it with writematrix"},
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
  if (bytes.starts_with("PK\3\4")) {
    source.refuse(bytes.substr(0, 300).find(".npy") != string_view::npos
                      ? "this is a NumPy .npz archive; save the one array with numpy.save"
                      : "this is an Excel workbook or another zip archive; save the sheet as CSV, "
                        "or unpack the archive");
  }
  if (bytes.size() > 262 && bytes.substr(257, 5) == "ustar")
    source.refuse("this is a tar archive; unpack it, and name the matrix file");
}

/// Its third line starts with a type such as RUA, and its fourth with a Fortran format.
bool is_harwell_boeing(string_view text) {
  std::array<string_view, 4> lines;
  for (string_view& line : lines) line = next_line(text).value_or("");
  const std::string type = lower_case(next_word(lines[2]));
  return type.size() == 3 && "rcpiq"sv.find(type[0]) != string_view::npos &&
         "suhzr"sv.find(type[1]) != string_view::npos && (type[2] == 'a' || type[2] == 'e') &&
         trimmed(lines[3]).starts_with('(');
}

}  // namespace

bool is_plain_table(Source start) {
  refuse_other_binary_kinds(start);
  if (start.text.find('\0') != string_view::npos) return false;
  decode(start);
  // Titles and headers are told from the rows below them, so there must be some.
  size_t rows = 0;
  string_view rest = start.text;
  while (const auto line = next_line(rest)) {
    const string_view text = trimmed(*line);
    if (text.find_first_of("0123456789") != string_view::npos && text.find_first_of("#%/") != 0)
      ++rows;
  }
  return rows >= 32 && !is_matrix_market(start.text) && !is_harwell_boeing(start.text) &&
         !is_nested(start.text);
}

RationalMatrix read_source(Source source, const ReadOptions& options) {
  const Stage stage("reading");
  if (is_gzip(source.text)) decompress(source);
  if (is_npy(source.text)) return read_npy(source);
  refuse_other_binary_kinds(source);
  decode(source);
  if (is_matrix_market(source.text)) return read_matrix_market(source);
  if (is_harwell_boeing(source.text))
    source.refuse(
        "this is a Harwell-Boeing or Rutherford-Boeing file; use its Matrix Market version");
  if (is_nested(source.text)) return read_nested(source, options);
  TableLayout layout;
  return read_table(source, options, layout);
}

}  // namespace detail

RationalMatrix read_matrix(const std::filesystem::path& path, const ReadOptions& options) {
  return read_source(detail::load(path), options);
}

}  // namespace sunzi
