#include "io/cells.hpp"

#include <algorithm>

#include "io/complex_text.hpp"
#include "io/source.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

constexpr size_t most_leading_cells = 4096;

/// Where the quote that `rest` starts with is closed, if the cell ends there.
size_t closing_quote(string_view rest, char delimiter) {
  if (!rest.starts_with('"') && !rest.starts_with('\'')) return npos;
  size_t end = rest.find(rest.front(), 1);
  while (end != npos && rest.substr(end + 1).starts_with(rest.front())) {
    end = rest.find(rest.front(), end + 2);  // a doubled quote is text
  }
  if (end == npos) return npos;
  const string_view after = rest.substr(end + 1);
  if (delimiter == ' ') return after.empty() || leading_blank(after) > 0 ? end : npos;
  return trimmed(after.substr(0, after.find(delimiter))).empty() ? end : npos;
}

/// The next word, with the exponent that PARI sets apart, as in 1.5 E-30.
string_view next_number_word(string_view& rest) {
  const string_view word = next_word(rest);
  if (!rest.starts_with(" E") || word.empty() || !is_digit(word.back()) || word.find('.') == npos)
    return word;
  string_view after = rest;
  const string_view exponent = next_word(after);
  if (!is_digits(exponent.substr(exponent.starts_with("E-") || exponent.starts_with("E+") ? 2 : 1)))
    return word;
  rest = after;
  return {word.begin(), exponent.end()};
}

}  // namespace

std::optional<Cell> CellCursor::next() {
  if (!more_) return std::nullopt;
  for (size_t blank = 0; (blank = leading_blank(rest_)) > 0; rest_.remove_prefix(blank)) {
    if (delimiter_ != ' ' && rest_.front() == delimiter_) break;
  }
  const size_t quote = closing_quote(rest_, delimiter_);
  Cell cell{{}, quote != npos};
  if (cell.quoted) {
    cell.text = trimmed(rest_.substr(1, quote - 1));
    rest_.remove_prefix(quote + 1);
  }
  if (delimiter_ == ' ') {
    if (!cell.quoted) {
      const string_view all = rest_;
      cell.text = all.substr(0, spaced_complex_length(all, next_number_word(rest_).size(), false));
      rest_ = all.substr(cell.text.size());
    }
    more_ = !rest_.empty();
    return cell;
  }
  size_t end = rest_.find(delimiter_);
  if (const size_t pair = enclosed_complex_length(rest_); pair > end && end != npos) {
    const size_t after = rest_.find(delimiter_, pair);
    if (trimmed(rest_.substr(pair, after - pair)).empty()) end = after;
  }
  if (!cell.quoted) cell.text = trimmed(rest_.substr(0, end));
  more_ = end != npos;
  rest_.remove_prefix(more_ ? end + 1 : 0);
  return cell;
}

size_t count_cells(string_view line, char delimiter) {
  const bool simple = delimiter != ' ' && !line.empty() && is_digit(line.back()) &&
                      !is_digit(delimiter) && line.find('"') == npos && line.find('\'') == npos &&
                      line.find('(') == npos;
  if (simple) return static_cast<size_t>(std::ranges::count(line, delimiter)) + 1;
  size_t count = 0;
  size_t seen = 0;
  for (CellCursor cells(line, delimiter); const auto cell = cells.next();) {
    ++seen;
    if (!cell->text.empty()) count = seen;
  }
  return count;
}

std::vector<Cell> leading_cells(string_view line, char delimiter) {
  std::vector<Cell> cells;
  for (CellCursor cursor(line, delimiter); cells.size() < most_leading_cells;) {
    const auto cell = cursor.next();
    if (!cell) break;
    cells.push_back(*cell);
  }
  while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
  return cells;
}

}  // namespace sunzi::detail
