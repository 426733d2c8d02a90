// One small recogniser for each family. Each looks at a few lines before it looks at all.
#include "io/printed.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "exact/scanner.hpp"
#include "io/cells.hpp"
#include "io/heading.hpp"
#include "io/looks.hpp"
#include "io/spellings.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using namespace std::string_view_literals;

/// What stands above a printed matrix is among this many lines.
constexpr size_t top_lines = 5;

bool take_prefix(string_view& text, string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text = trimmed(text.substr(prefix.size()));
  return true;
}

bool take_suffix(string_view& text, string_view suffix) {
  if (!text.ends_with(suffix)) return false;
  text = trimmed(text.substr(0, text.size() - suffix.size()));
  return true;
}

class Recogniser {
 public:
  Recogniser(const Source& source, const ReadOptions& options, Lines& lines)
      : source_(source), options_(options), lines_(lines), rows_(lines.rows) {}

  bool any() {
    if (markdown() || framed() || armadillo() || julia() || pandas_series() || pandas_frame())
      return true;
    const bool scaled = scale_factor();
    return column_blocks() || scaled || semicolon_rows();
  }

 private:
  void skip(size_t row, string_view what) {
    lines_.notes.push_back(fmt::format("the {} in line {}", what, source_.line_of(rows_[row])));
    rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(row));
  }

  /// The first of the top lines that passes, with none but headings above it.
  template <class Test>
  [[nodiscard]] size_t find_on_top(const Test& test) const {
    for (size_t i = 0; i + 1 < rows_.size() && i < top_lines; ++i) {
      string_view text = trimmed(rows_[i]);
      if (test(text)) return i;
      if (is_numeric(next_word(text))) break;
    }
    return npos;
  }

  /// | a | b |, with a rule below the header.
  bool markdown() {
    const auto is_rule = [](string_view text) {
      return text.find_first_not_of("|+-:= \t") == npos && text.find_first_of("|+") != npos &&
             text.find_first_of("-=") != npos;
    };
    size_t rule = 1;
    while (rule < std::min(rows_.size(), top_lines) && !is_rule(rows_[rule])) ++rule;
    if (rule >= std::min(rows_.size(), top_lines) || rows_[rule - 1].find('|') == npos)
      return false;
    const bool grid = rows_[rule].find('+') != npos;  // whose rules stand anywhere
    const bool bars = trimmed(rows_[rule - 1]).starts_with('|');
    const char* const header = rows_[rule - 1].data();
    rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(rule));
    if (grid) std::erase_if(rows_, is_rule);
    lines_.notes.emplace_back(grid ? "the table's rules" : "the table's rule");
    size_t top = 0;
    for (size_t i = 0; i < rows_.size(); ++i) {
      if (rows_[i].data() == header) top = i;
      rows_[i] = trimmed(rows_[i]);
      if (bars && rows_[i].starts_with('|')) rows_[i].remove_prefix(1);
      if (bars && rows_[i].ends_with('|')) rows_[i].remove_suffix(1);
    }
    lines_.delimiter = '|';
    if (rows_.empty()) return true;
    const std::vector<Cell> cells = leading_cells(rows_[top], '|');
    const auto is_number = [](const Cell& cell) { return is_numeric(cell.text); };
    if (cells.empty()) {
      skip(top, "empty header");
    } else if (!grid && !options_.header && !cells[0].text.empty() &&
               std::ranges::any_of(cells, is_number)) {
      if (cells.size() < 2 || !counts_up(cells, 0)) {
        source_.refuse(rows_[top],
                       fmt::format("this row of numbers stands where a Markdown table has its "
                                   "header; give {} to skip it, or --no-header to keep it",
                                   header_option(source_)));
      }
      skip(top, "header");
    }
    return true;
  }

  /// SymPy's tall brackets.
  bool framed() {
    if (!trimmed(rows_.front()).starts_with("\u23A1")) return false;
    for (string_view& row : rows_) {
      row = trimmed(row);
      for (const string_view mark : {"\u23A1"sv, "\u23A2"sv, "\u23A3"sv}) take_prefix(row, mark);
      for (const string_view mark : {"\u23A4"sv, "\u23A5"sv, "\u23A6"sv}) take_suffix(row, mark);
    }
    std::erase(rows_, ""sv);
    lines_.delimiter = ' ';
    lines_.headed = true;
    return true;
  }

  /// A line with the type, and one with the shape.
  bool armadillo() {
    if (!rows_.front().starts_with("ARMA_")) return false;
    string_view size = rows_.size() > 1 ? rows_[1] : "";
    const auto rows = count_of(next_word(size));
    const auto columns = count_of(next_word(size));
    if (!rows_.front().starts_with("ARMA_MAT_TXT_") || !rows || !columns)
      source_.refuse(
          "this kind of Armadillo file is not read; save a dense matrix as arma_ascii or "
          "csv_ascii");
    lines_.shape = {*rows, *columns};
    lines_.delimiter = ' ';
    lines_.headed = true;
    skip(0, "type");
    skip(0, "shape");
    return true;
  }

  /// 2×3 Matrix{Float64}: or 2-element Vector{Float64}:
  bool julia() {
    string_view text = trimmed(rows_.front());
    if (!text.ends_with(':') || text.find('{') == npos) return false;
    string_view size = next_word(text);
    const size_t times = size.find("\u00D7");
    const bool vector = take_suffix(size, "-element");
    const auto rows = count_of(size.substr(0, times));
    const auto columns = count_of(vector ? "1" : times == npos ? "" : size.substr(times + 2));
    if (!rows || !columns) return false;
    lines_.shape = {*rows, *columns};
    lines_.delimiter = ' ';
    lines_.headed = true;
    skip(0, "title");
    return true;
  }

  /// An index beside the values, and their type below.
  bool pandas_series() {
    const string_view last = rows_.back();
    if (rows_.size() < 2 || last.size() > 1000 ||
        (!last.starts_with("dtype: ") && last.find(", dtype: ") == npos))
      return false;
    skip(rows_.size() - 1, "type");
    if (count_cells(rows_.front(), ' ') == 1) skip(0, "index's name");
    lines_.delimiter = ' ';
    lines_.headed = lines_.numbered = true;
    return true;
  }

  /// The header of a printed DataFrame, or of R's, ends above each column but the index.
  bool pandas_frame() {
    if (rows_.size() < 2 || !rows_.front().starts_with(' ') || options_.header == false ||
        options_.delimiter.value_or(' ') != ' ' || trimmed(rows_.front()).find_first_of(",;|") == 0)
      return false;
    const auto ends = [](string_view row) {
      std::vector<long> places;
      long place = 0;
      const char* from = row.data();
      for (const Cell& cell : leading_cells(row, ' ')) {
        const char* const end = cell.text.data() + cell.text.size();
        place +=
            std::count_if(std::exchange(from, end), end, [](char c) { return (c & 0xC0) != 0x80; });
        places.push_back(place);
      }
      return places;
    };
    const std::vector<long> header = ends(rows_.front());
    const auto margin = static_cast<long>(rows_.front().find_first_not_of(' '));
    const auto lies_below = [&](string_view row) {
      const std::vector<long> places = ends(row);
      // A name with spaces has more ends than its column.
      return places.size() > 1 && places.front() < margin && places.back() == header.back() &&
             std::includes(header.begin(), header.end(), places.begin() + 1, places.end());
    };
    const bool named =
        rows_.size() > 2 && count_cells(rows_[1], ' ') == 1 && !is_numeric(trimmed(rows_[1]));
    if (header.empty() || !lies_below(rows_[named ? 2 : 1]) || !lies_below(rows_.back()) ||
        trimmed(rows_.front()).starts_with("[,"))
      return false;
    skip(0, "header");
    if (named) skip(0, "index's name");
    lines_.delimiter = ' ';
    lines_.headed = lines_.numbered = true;
    return true;
  }

  /// MATLAB's and Octave's 1.0e+03 *, or 10^3 × or × 10^3, above the entries.
  bool scale_factor() {
    string_view factor;
    const size_t row = find_on_top([&](string_view text) {
      factor = text;
      const bool bracketed =
          factor.ends_with(')') && take_prefix(factor, "(") && take_suffix(factor, ")");
      // x1 and x10 are names.
      const bool times = take_prefix(factor, "\u00D7") || take_prefix(factor, "x ") ||
                         ((bracketed || factor.starts_with("x10^")) && take_prefix(factor, "x"));
      if (times)
        return factor.starts_with("10^") || factor.starts_with("1e") ||
               factor.starts_with("1.0e") || (bracketed && is_digits(factor));
      return factor.size() < 40 &&
             (take_suffix(factor, "*") || take_suffix(factor, "\u00D7") ||
              take_suffix(factor, " x")) &&
             !factor.empty() && is_digit(factor.front());
    });
    if (row == npos) return false;
    const std::string plain =
        take_prefix(factor, "10^") ? "1e" + std::string(factor) : std::string(factor);
    const size_t mark = plain.find('e');
    string_view exponent = mark == npos ? "" : string_view(plain).substr(mark + 1);
    const bool down = take_prefix(exponent, "-") ||
                      (!take_prefix(exponent, "+") && take_prefix(exponent, "\u2212"));
    const auto size = count_of(exponent);
    const string_view mantissa = string_view(plain).substr(0, mark);
    if (!size || *size > 10000 ||
        (mantissa != "1" &&
         (!mantissa.starts_with("1.") || mantissa.find_first_not_of('0', 2) != npos)))
      source_.refuse(rows_[row],
                     "this looks like a factor for all entries, and only a power of ten such as "
                     "1.0e+03 * is read; multiply it out");
    lines_.scale = down ? -static_cast<long>(*size) : static_cast<long>(*size);
    rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(row));
    return true;
  }

  /// "Columns 1 through 8", or R's [,1] [,2], above each part of a wide matrix.
  bool column_blocks() {
    const auto first_column = [](string_view text) -> std::optional<size_t> {
      if (take_prefix(text, "[,")) return count_of(text.substr(0, text.find(']')));
      if (text.size() > 50 || (!take_prefix(text, "Columns ") && !take_prefix(text, "Column ")))
        return std::nullopt;
      take_suffix(text, ":");
      const auto first = count_of(next_word(text));
      const bool range =
          !text.empty() && is_among(next_word(text), "through and") && count_of(trimmed(text));
      return range || (text.empty() && first != 1) ? first : std::nullopt;
    };
    if (find_on_top(first_column) == npos) return false;
    std::vector<string_view> kept;
    size_t next = 1;
    for (size_t i = 0; i < rows_.size(); ++i) {
      const auto first = first_column(trimmed(rows_[i]));
      const bool by_r = trimmed(rows_[i]).starts_with('[');
      if (first && (first != next || i + 1 == rows_.size()))
        source_.refuse(
            rows_[i],
            fmt::format("expected the block that starts with column {}; paste all of the matrix",
                        next));
      if (first && next > 1) lines_.blocks.push_back(kept.size());
      if (first) next += count_cells(rows_[by_r ? i : i + 1], ' ');
      if (!first || by_r) kept.push_back(rows_[i]);
    }
    if (kept.size() < rows_.size()) lines_.notes.emplace_back("the numbers of the columns");
    rows_ = std::move(kept);
    lines_.delimiter = ' ';
    return true;
  }

  /// 1 2; 3 4, on one line or with a semicolon at the end of each.
  bool semicolon_rows() {
    if (options_.delimiter || lines_.delimiter || rows_.front().find(';') == npos) return false;
    if (rows_.size() > 1 && !trimmed(rows_.front()).ends_with(';')) return false;
    const char inner = rows_.front().find(',') != npos && options_.decimal != ',' ? ',' : ' ';
    std::vector<string_view> pieces;
    bool evident = false;  // a piece that is no single number
    for (const string_view row : rows_) {
      for (CellCursor cells(row, ';'); const auto piece = cells.next();) {
        if (piece->text.empty()) continue;
        const std::vector<Cell> entries = leading_cells(piece->text, inner);
        if (piece->quoted || entries.size() < 2 ||
            !std::ranges::all_of(entries, [](const Cell& cell) { return is_numeric(cell.text); }))
          return false;
        evident = evident || !is_numeric(piece->text);
        pieces.push_back(piece->text);
      }
      if (!evident && pieces.size() > 1000) return false;
    }
    if (!evident) return false;
    rows_ = std::move(pieces);
    lines_.delimiter = inner;
    return true;
  }

  const Source& source_;
  const ReadOptions& options_;
  Lines& lines_;
  std::vector<string_view>& rows_;
};

}  // namespace

bool recognise_printed(const Source& source, const ReadOptions& options, Lines& lines) {
  return !lines.rows.empty() && Recogniser(source, options, lines).any();
}

}  // namespace sunzi::detail
