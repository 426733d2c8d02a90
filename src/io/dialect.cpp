#include "io/dialect.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "convert/decimal.hpp"
#include "io/cells.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using Lines = std::span<const string_view>;

/// In order of preference.
constexpr std::array delimiters{'\t', ';', ',', '|', ' '};
/// The last lines decide, because titles and headers come first.
constexpr size_t sample_lines = 24;
constexpr size_t sample_length = 1000;

bool contains(string_view text, char c) { return text.find(c) != string_view::npos; }

/// How well the delimiter explains a line: 4 for all numbers, 3 after a label, and less for the
/// share of numbers among cells that include mistakes.
double fit(string_view line, char delimiter) {
  if (!contains(line, delimiter) && (delimiter != ' ' || !contains(line, '\t'))) return 0;
  line = line.substr(0, line.find(delimiter, sample_length));
  std::vector<Cell> cells;
  split_cells(line, delimiter, cells);
  size_t numbers = 0;
  bool label = false;
  for (const Cell& cell : cells) {
    const bool spaced = delimiter == ',' && !cell.quoted && contains(cell.text, ' ');
    const Look look = look_of(cell.text);
    if ((look == Look::number && !spaced) || look == Look::empty) ++numbers;
    if (look == Look::name && &cell == cells.data()) label = true;
  }
  // One cell counts if a delimiter follows it, but not for blanks, which end many lines.
  if (cells.empty() || (cells.size() == 1 && (delimiter == ' ' || delimiter == '\t' ||
                                              cells[0].quoted || !contains(line, delimiter)))) {
    return 0;
  }
  if (numbers == cells.size()) return 4;
  if (label && numbers + 1 == cells.size() && numbers > 0) return 3;
  return 2 * static_cast<double>(numbers) / static_cast<double>(cells.size());
}

/// Every line splits into the same number of cells, and all are numbers.
bool is_regular(Lines lines, char delimiter) {
  std::vector<Cell> cells;
  split_cells(lines.back(), delimiter, cells);
  const size_t width = cells.size();
  return std::ranges::all_of(lines, [&](string_view line) {
    split_cells(line, delimiter, cells);
    return cells.size() == width && fit(line, delimiter) == 4;
  });
}

bool has_leading_zero(const Cell& cell) {
  return !cell.quoted && cell.text.size() > 1 && cell.text[0] == '0' && cell.text[1] >= '0' &&
         cell.text[1] <= '9';
}

/// 1,05 and 1,000.5 are hardly two numbers each, unless the first column is padded with zeros too.
void refuse_cut_numbers(const Source& source, Lines lines, char delimiter) {
  std::vector<Cell> cells;
  for (const string_view line : lines) {
    if ((kernels().text_marks(line) & leading_zeros) == 0) continue;
    split_cells(line, delimiter, cells);
    for (size_t j = 1; j < cells.size(); ++j) {
      const string_view left = cells[j - 1].text;
      if (!has_leading_zero(cells[j]) || has_leading_zero(cells[0]) ||
          left.end() + 1 != cells[j].text.begin())
        continue;
      const string_view joined(left.begin(), cells[j].text.end());
      if (look_of(joined) != Look::number) continue;
      source.refuse(joined,
                    fmt::format("{} may be one number or two; say what separates the cells, "
                                "as in --delimiter ';' or --delimiter '{}'",
                                quoted(joined), delimiter));
    }
  }
}

}  // namespace

char detect_delimiter(const Source& source, Lines lines, bool commas) {
  const Lines sample = lines.last(std::min(lines.size(), sample_lines));
  char best = ' ';
  double best_fit = 0;
  for (const char delimiter : delimiters) {
    if (delimiter == ',' && !commas) continue;
    double total = 0;
    double partly =
        0;  // counts only if no line fits, since a header may fit a wrong delimiter partly
    for (const string_view line : sample) {
      const double score = fit(line, delimiter);
      (score >= 3 ? total : partly) += score;
    }
    if (total == 0) total = partly / sample_lines;
    if (total > best_fit) best = delimiter;
    best_fit = std::max(best_fit, total);
  }
  if (best_fit == 0) {  // one column, or nothing like numbers
    const auto* const found = std::ranges::find_if(delimiters, [&](char c) {
      return (commas || c != ',') && contains(trimmed(lines.back()), c);
    });
    return found != delimiters.end() ? *found : '\t';
  }

  // "1 234<tab>5 678" and "1,5;" each have two readings.
  const string_view last = trimmed(lines.back());
  const char rival = best == '\t' || !commas || !contains(last, ',') ? ' ' : ',';
  std::vector<std::string> bare;
  for (const string_view line : sample.last(std::min<size_t>(sample.size(), 2))) {
    bare.emplace_back(line.substr(0, line.find_last_not_of("; \t") + 1));
  }
  if ((best == '\t' || best == ';') &&
      is_regular(std::vector<string_view>(bare.begin(), bare.end()), rival)) {
    std::vector<Cell> ours;
    std::vector<Cell> theirs;
    split_cells(last, best, ours);
    split_cells(bare.back(), rival, theirs);
    if (theirs.size() > ours.size()) {
      source.refuse(last, fmt::format("this row may have {} or {} numbers; say what separates them "
                                      "with --delimiter",
                                      ours.size(), theirs.size()));
    }
  }
  if ((best == ',' || best == ' ') && (source.marks & leading_zeros) != 0)
    refuse_cut_numbers(source, lines, best);
  return best;
}

std::optional<char> detect_decimal(const Source& source, Lines rows, char delimiter, size_t first) {
  std::optional<string_view> ambiguous;
  std::optional<char> usual;
  std::vector<Cell> cells;
  for (const string_view row : rows) {
    const bool marks =
        contains(row, '.') ||
        (contains(row, ',') && (delimiter != ',' || contains(row, '"') || contains(row, '\'')));
    if (!marks) continue;
    split_cells(row, delimiter, cells);
    for (size_t j = first; j < cells.size(); ++j) {
      const string_view text = cells[j].text;
      if (!contains(text, '.') && !contains(text, ',')) continue;
      usual = '.';
      const bool point = reads_with(text, '.');
      const bool comma = reads_with(text, ',');
      // The first cell with one reading decides; a cell that disagrees is refused when it is read.
      if (point != comma) return point ? '.' : ',';
      // 1.234 is taken as written, except among semicolons, which come with decimal commas.
      if (point && !ambiguous && (contains(text, ',') || delimiter == ';')) ambiguous = text;
    }
  }
  if (ambiguous) {
    source.refuse(*ambiguous,
                  fmt::format("{} may have a decimal mark or a thousands separator; give "
                              "the decimal mark with --decimal . or --decimal ,",
                              quoted(*ambiguous)));
  }
  return usual;
}

}  // namespace sunzi::detail
