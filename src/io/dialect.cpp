#include "io/dialect.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "convert/decimal.hpp"
#include "io/cells.hpp"
#include "io/looks.hpp"
#include "io/spellings.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using Rows = std::span<const string_view>;

/// In order of preference.
constexpr std::array delimiters{'\t', ';', ',', '|', ' '};
/// The last lines decide, because titles and headers come first.
constexpr size_t sample_lines = 24;
constexpr size_t sample_length = 1000;

bool contains(string_view text, char c) { return text.find(c) != npos; }

/// Thousands that spaces separate do not come with commas between the cells.
bool has_spaced_digits(string_view text) {
  const size_t space = text.find(' ');
  return space != npos && is_digit(text[space + 1]) && !is_mixed_fraction(text);
}

/// How well the delimiter explains a line: 4 for all numbers, 3 after a label, and less for the
/// share of numbers among cells that include mistakes.
double fit(string_view line, char delimiter) {
  if (!contains(line, delimiter) && (delimiter != ' ' || !contains(line, '\t'))) return 0;
  line = line.substr(0, line.find(delimiter, sample_length));
  const std::vector<Cell> cells = leading_cells(line, delimiter);
  size_t numbers = 0;
  bool label = false;
  for (const Cell& cell : cells) {
    const bool spaced = delimiter == ',' && !cell.quoted && has_spaced_digits(cell.text);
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
bool is_regular(Rows lines, char delimiter) {
  const size_t width = count_cells(lines.back(), delimiter);
  return std::ranges::all_of(lines, [&](string_view line) {
    return fit(line, delimiter) == 4 && count_cells(line, delimiter) == width;
  });
}

/// 1.234 has two readings. Tables can have millions, so this spares them the general test.
bool may_be_thousands(string_view text) {
  const size_t point = text.size() - 4;
  return text.size() >= 5 && point <= 3 && text[point] == '.' && text[0] != '0' &&
         is_digits(text.substr(0, point)) && is_digits(text.substr(point + 1));
}

}  // namespace

char detect_delimiter(const Source& source, Rows lines, bool commas) {
  const Rows sample = lines.last(std::min(lines.size(), sample_lines));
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
  std::vector<string_view> bare;
  for (const string_view line : sample.last(std::min<size_t>(sample.size(), 2))) {
    bare.emplace_back(line.substr(0, line.find_last_not_of("; \t") + 1));
  }
  if ((best == '\t' || best == ';') && is_regular(bare, rival)) {
    const size_t ours = count_cells(last, best);
    const size_t theirs = count_cells(bare.back(), rival);
    if (theirs > ours) {
      source.refuse(last, fmt::format("this row may have {} or {} numbers; say what separates them "
                                      "with --delimiter",
                                      ours, theirs));
    }
  }
  return best;
}

std::optional<char> detect_decimal(const Source& source, Rows rows, char delimiter, size_t first) {
  std::optional<string_view> ambiguous;
  std::optional<char> usual;
  for (const string_view row : rows) {
    const bool marks =
        contains(row, '.') ||
        (contains(row, ',') && (delimiter != ',' || contains(row, '"') || contains(row, '\'')));
    if (!marks) continue;
    CellCursor cells(row, delimiter);
    for (size_t j = 0; const auto cell = cells.next(); ++j) {
      const string_view text = cell->text;
      if (j < first || (!contains(text, '.') && !contains(text, ','))) continue;
      usual = '.';
      if (delimiter != ';' && may_be_thousands(text)) continue;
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
