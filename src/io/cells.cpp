#include "io/cells.hpp"

#include <algorithm>
#include <array>

#include "convert/decimal.hpp"
#include "io/source.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using namespace std::string_view_literals;

constexpr auto npos = string_view::npos;
constexpr string_view decimal_digits = "0123456789";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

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

/// The thousands separator that the text starts with, if any.
string_view leading_separator(string_view text, char decimal) {
  for (const string_view mark : {decimal == '.' ? ","sv : "."sv, "'"sv, "\u2019"sv}) {
    if (text.starts_with(mark)) return mark;
  }
  return text.substr(0, text.starts_with('\t') ? 0 : leading_blank(text));
}

/// 2024-01-31, 31.01.2024, 01/31/2024, 12:30 and the like, which label rows.
bool is_date_or_time(string_view text) {
  std::string shape(text.substr(0, 10));
  std::ranges::replace_if(shape, is_digit, '0');
  constexpr std::array shapes{"0000-00-00"sv, "0000/00/00"sv, "00.00.0000"sv,
                              "00/00/0000"sv, "0/00/0000"sv,  "00/0/0000"sv,
                              "0/0/0000"sv,   "00:00"sv,      "0:00"sv};
  return std::ranges::any_of(shapes, [&](string_view known) { return shape.starts_with(known); });
}

}  // namespace

void split_cells(string_view line, char delimiter, std::vector<Cell>& cells) {
  cells.clear();
  for (bool more = true; more;) {
    for (size_t blank = 0; (blank = leading_blank(line)) > 0; line.remove_prefix(blank)) {
      if (delimiter != ' ' && line.front() == delimiter) break;
    }
    const size_t quote = closing_quote(line, delimiter);
    if (quote != npos) {
      cells.push_back({trimmed(line.substr(1, quote - 1)), true});
      line.remove_prefix(quote + 1);
    }
    if (delimiter == ' ') {
      if (quote == npos) cells.push_back({next_word(line), false});
      more = !line.empty();
    } else {
      const size_t end = line.find(delimiter);
      if (quote == npos) cells.push_back({trimmed(line.substr(0, end)), false});
      more = end != npos;
      line.remove_prefix(more ? end + 1 : 0);
    }
  }
  while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
}

std::optional<std::string> without_separators(string_view text, char decimal) {
  // The whole part: one to three digits, the first not 0, then groups of three.
  const size_t start = std::min(text.find_first_of("0123456789.,"), text.size());
  size_t end = std::min(text.find_first_not_of(decimal_digits, start), text.size());
  std::string plain(text.substr(0, end));
  const string_view separator = leading_separator(text.substr(end), decimal);
  if (!separator.empty() && (end == start || end - start > 3 || text[start] == '0'))
    return std::nullopt;
  while (!separator.empty() && text.substr(end).starts_with(separator)) {
    const size_t group = end + separator.size();
    end = std::min(text.find_first_not_of(decimal_digits, group), text.size());
    if (end - group != 3) return std::nullopt;
    plain += text.substr(group, 3);
  }
  const string_view rest = text.substr(end);
  if (decimal == ',' && (rest.find('.') != npos || rest.ends_with(','))) return std::nullopt;
  plain += rest;
  if (decimal == ',') std::ranges::replace(plain, ',', '.');
  return plain;
}

bool reads_with(string_view text, char decimal) {
  if (decimal == '.' && is_number(text)) return true;
  const auto plain = without_separators(text, decimal);
  return plain && is_number(*plain);
}

bool is_missing_value(string_view text) {
  if (text.starts_with('+') || text.starts_with('-')) text.remove_prefix(1);
  const std::string word = lower_case(text.substr(0, 16));
  constexpr std::array words{"nan"sv, "inf"sv,  "infinity"sv, "\u221E"sv, "na"sv,
                             "n/a"sv, "null"sv, "none"sv,     "<na>"sv,   "missing"sv};
  constexpr std::array errors{"#n/a"sv,  "#div/0"sv, "#value!"sv, "#ref!"sv,  "#name?"sv,
                              "#num!"sv, "#null!"sv, "#nv"sv,     "#wert!"sv, "#spill!"sv};
  return std::ranges::find(words, word) != words.end() ||
         std::ranges::any_of(errors, [&](string_view error) { return word.starts_with(error); });
}

Look look_of(string_view text) {
  if (text.empty()) return Look::empty;
  if (reads_with(text, '.') || reads_with(text, ',')) return Look::number;
  if (is_missing_value(text)) return Look::mistake;
  if (is_date_or_time(text)) return Look::name;
  const size_t digit = text.find_first_of(decimal_digits);
  const bool has_letter = std::ranges::any_of(text, [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0;
  });
  if (digit == npos) return has_letter ? Look::name : Look::mistake;
  // With digits: a name starts with a letter, as x1 does, and not with one that passes for a digit.
  const string_view before = text.substr(0, digit);
  const bool number_follows =
      reads_with(text.substr(digit), '.') || reads_with(text.substr(digit), ',');
  if (before.find_first_not_of("+-.,($OolI") == npos) return Look::mistake;
  const bool one_character =
      std::ranges::count_if(before, [](char c) { return (c & 0xC0) != 0x80; }) == 1;
  const bool has_mark = text.find_first_of(".,") != npos;
  // Signs and currencies outside ASCII start with 0xC2 or 0xE2, and letters do not.
  const bool symbol =
      text.starts_with('\xC2') || text.starts_with('\xE2') || text.starts_with('\xEF');
  return number_follows && one_character && (has_mark || symbol) ? Look::mistake : Look::name;
}

}  // namespace sunzi::detail
