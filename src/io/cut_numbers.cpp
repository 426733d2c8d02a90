#include "io/cut_numbers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "convert/decimal.hpp"
#include "io/cells.hpp"
#include "io/spellings.hpp"
#include "kernels/kernels.hpp"
#include "sunzi/rational.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using Rows = std::span<const string_view>;

bool has_leading_zero(const Cell& cell) {
  return !cell.quoted && cell.text.size() > 1 && cell.text[0] == '0' && is_digit(cell.text[1]);
}

/// The first two neighbours of the row that pass, as one text; or else an empty one.
template <class Test>
string_view find_pair(string_view row, char delimiter, const Test& test) {
  CellCursor cells(row, delimiter);
  Cell last = cells.next().value();
  while (const auto right = cells.next()) {
    const Cell left = std::exchange(last, *right);
    if (left.quoted || right->quoted || left.text.end() + 1 != right->text.begin()) continue;
    const string_view joined(left.text.begin(), right->text.end());
    if (test(left, *right, joined)) return joined;
  }
  return {};
}

/// 1,05 and 1,000.5 are hardly two numbers each, unless the first column is padded with zeros too.
string_view padded_pair(const Source& source, Rows rows, char delimiter) {
  for (size_t i = 0; i < rows.size() && (source.marks & leading_zeros) != 0; ++i) {
    if ((kernels().text_marks(rows[i]) & leading_zeros) == 0 ||
        has_leading_zero(CellCursor(rows[i], delimiter).next().value()))
      continue;
    const string_view pair =
        find_pair(rows[i], delimiter, [](const Cell&, const Cell& right, string_view joined) {
          return has_leading_zero(right) && is_numeric(joined);
        });
    if (!pair.empty()) return pair;
  }
  return {};
}

/// The first such pair, if every row has one.
template <class Test>
string_view pair_in_all(Rows rows, char delimiter, const Test& test) {
  const auto pair = [&](string_view row) {
    return find_pair(row.substr(0, 1000), delimiter, test);
  };
  return std::ranges::none_of(rows, &string_view::empty, pair) ? pair(rows.front()) : string_view();
}

/// One word, perhaps with a unit in brackets; and no title such as "My matrix" or "A =".
bool is_column_name(string_view text) {
  const string_view name = trimmed(text.substr(0, text.find_first_of("([")));
  return !name.empty() && name.find_first_of(" :=") == npos;
}

/// A row of a table that reads as one column with decimal commas, if something speaks for that.
string_view with_decimal_comma(Rows rows, string_view title) {
  string_view clue;
  bool grouped = true;
  bool exponents = true;
  string_view odd_exponent;
  for (const string_view line : rows) {
    const string_view row = trimmed(line);
    const size_t comma = row.find(',');
    if (comma == npos || row.find(',', comma + 1) != npos || !reads_with(row, ',') ||
        row.find('/') != npos)
      return {};
    const string_view whole = row.substr(0, comma);
    const string_view rest = row.substr(comma + 1);
    if (whole == "-0" || whole == "\u22120" || rest.ends_with('%') ||
        whole.find_first_of(" \xC2") != npos || whole.find("\u202F") != npos)
      clue = row;
    grouped = grouped && whole.find('.') != npos && is_digits(rest);
    // No program writes 50E+00 or 5e-01 for a number of its own.
    const size_t mark = rest.find_first_of("eE");
    exponents = exponents && mark != npos && rest.size() >= mark + 4 && !is_digit(rest[mark + 1]);
    if (exponents && (mark > 1 || rest.substr(mark + 2) <= "04")) odd_exponent = row;
  }
  if (exponents && !odd_exponent.empty()) return odd_exponent;
  const bool headed = rows.size() > 1 && is_column_name(trimmed(title));
  return clue.empty() && (grouped || headed) ? trimmed(rows.front()) : clue;
}

/// 1,5, 2,5 has commas of two kinds.
string_view among_spaced_commas(Rows rows) {
  const auto two_kinds = [](string_view row) {
    const std::vector<Cell> words = leading_cells(row.substr(0, row.find(' ', 1000)), ' ');
    size_t inner = 0;
    for (size_t j = 0; j < words.size(); ++j) {
      string_view word = words[j].text;
      if (j + 1 < words.size() && !word.ends_with(',')) return false;
      if (word.ends_with(',')) word.remove_suffix(1);
      if (!is_numeric(word) || std::ranges::count(word, ',') > 1) return false;
      inner += word.find(',') != npos ? 1U : 0U;
    }
    return words.size() > 1 && inner > 0;
  };
  if (rows.front().find(", ") == npos || !std::ranges::all_of(rows, two_kinds)) return {};
  return find_pair(rows.front(), ',', [](const Cell&, const Cell&, string_view) { return true; });
}

/// 1 1/2 2 1/4, with nothing else in any row.
string_view mixed_fractions(Rows rows) {
  const auto all_mixed = [](string_view row) {
    const std::vector<Cell> cells = leading_cells(row, ' ');
    for (size_t j = 0; j + 1 < cells.size(); j += 2) {
      if (!is_mixed_fraction({cells[j].text.begin(), cells[j + 1].text.end()})) return false;
    }
    return !cells.empty() && cells.size() % 2 == 0;
  };
  if (!std::ranges::all_of(rows, all_mixed)) return {};
  return find_pair(rows.front(), ' ', [](const Cell&, const Cell&, string_view) { return true; });
}

/// Whether it is spelled as Sunzi would print it, to some number of digits.
bool is_as_printed(const Cell& cell) {
  const string_view mantissa = cell.text.substr(0, cell.text.find('e'));
  const auto digits = static_cast<size_t>(std::ranges::count_if(mantissa, is_digit));
  std::string printed;
  try {
    const Exact value = parse_number(cell.text);
    append_number(printed, value, mantissa == cell.text ? all_digits : digits);
  } catch (const std::invalid_argument&) {
    return false;
  }
  return printed == cell.text;
}

bool may_be_result(const Source& source, Rows rows, char delimiter) {
  return rows.front().data() == source.text.data() && !source.had_returns &&
         std::ranges::all_of(rows, [&](string_view row) {
           return row.find(", ") == npos &&
                  std::ranges::all_of(leading_cells(row, delimiter), is_as_printed);
         });
}

}  // namespace

std::string doubt_cut_numbers(const Source& source, Rows rows, char delimiter, string_view title) {
  if (delimiter != ',' && delimiter != ' ') return {};
  std::string warning;
  const auto doubt = [&](string_view pair, string_view if_one) {
    if (pair.empty()) return;
    if (!may_be_result(source, rows, delimiter))
      source.refuse(
          pair,
          fmt::format("{} may be one number or two; if two, give --delimiter {}, and if one, {}",
                      quoted(pair), delimiter == ',' ? "comma" : "space", if_one));
    warning = fmt::format("read {} as two numbers; if it is one, {}", quoted(pair), if_one);
  };
  const bool one_column = count_cells(rows.front(), delimiter) == 2;
  const string_view by_option = "give --delimiter ';' and the mark with --decimal";
  const string_view by_hand = "separate the cells with semicolons";
  doubt(padded_pair(source, rows, delimiter), one_column ? by_option : by_hand);
  if (delimiter == ',') {
    doubt(with_decimal_comma(rows, title), "give --delimiter ';' --decimal ,");
    doubt(among_spaced_commas(rows), by_hand);
    return warning;
  }
  const auto thousands = [](const Cell& left, const Cell& right, string_view joined) {
    return left.text.find(',') == npos && right.text.find(',') == 3 && reads_with(joined, ',');
  };
  doubt(pair_in_all(rows, ' ', thousands),
        one_column ? "give --delimiter ';' --decimal ," : by_hand);
  doubt(mixed_fractions(rows), one_column ? "give --delimiter ';'" : by_hand);
  return warning;
}

}  // namespace sunzi::detail
