#include "io/lines.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/looks.hpp"
#include "kernels/kernels.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

/// An error value is a cell, unless words follow it.
bool starts_with_error_value(string_view text) {
  const string_view first = text.substr(0, text.find_first_of(",;| \t"));
  const string_view rest = text.substr(first.size());
  string_view words = rest;
  return is_error_value(first) &&
         (!rest.starts_with(' ') || look_of(next_word(words)) != Look::name);
}

bool starts_comment(string_view text) {
  if (text.starts_with('#')) return !starts_with_error_value(text);
  return text.starts_with('%') || text.starts_with("//") || text.starts_with("```");
}

/// Whether the mark that `rest` starts with begins a comment. It may also be a percent sign, an
/// error value, or part of a label, as in "Total # of units,4".
bool ends_row(string_view before, string_view rest) {
  const string_view after = trimmed(rest.substr(rest.starts_with('/') ? 2 : 1));
  const bool cells_follow =
      !after.empty() && is_digit(after.back()) && after.find_first_of(",;\t") != npos;
  if (cells_follow && before.find_first_of(",;\t") == npos &&
      look_of(before.substr(before.rfind(' ') + 1)) != Look::number)
    return false;
  if (rest.starts_with("# ")) return true;
  if (starts_with_error_value(rest) || after.empty() || after.find_first_of(",;|") == 0)
    return false;
  const bool one_number = before.find_first_of(",;\t ") == npos;
  return before.find_first_not_of("0123456789+-./eEdD,; \t") == npos &&
         !(cells_follow && one_number) &&
         std::ranges::any_of(after, [](char c) { return is_ascii_letter(c) && (c | 0x20) != 'e'; });
}

/// Without a comment at its end, which needs a blank before its mark.
string_view without_comment(string_view line) {
  bool quoted = false;
  for (size_t at = 1, tries = 0; at < line.size() && tries < 8; ++at) {
    quoted = quoted != (line[at - 1] == '"');
    const char c = line[at];
    if ((c != '#' && c != '%' && c != '!' && c != '/') || quoted ||
        (c == '/' && !line.substr(at).starts_with("//")))
      continue;
    const string_view before = trimmed(line.substr(0, at));
    if (before.empty() || before.end() == line.begin() + at) continue;
    if (ends_row(before, line.substr(at))) return {line.begin(), before.end()};
    ++tries;
  }
  return line;
}

}  // namespace

std::vector<std::string> Skipped::in_words() const {
  std::vector<std::string> words;
  const auto add = [&](size_t count, string_view one, string_view several) {
    if (count > 0) words.push_back(fmt::format("{} {}", count, count == 1 ? one : several));
  };
  add(comments, "comment", "comments");
  add(blank_rows, "blank row", "blank rows");
  add(empty_rows, "blank row of empty cells", "blank rows of empty cells");
  return words;
}

Lines::Lines(const Source& source, Skipped& counts, bool continued) : skipped(counts) {
  const auto keep = [&](std::vector<string_view>& lines, string_view line) {
    if (lines.size() == lines.capacity())
      require_memory(2.0 * static_cast<double>(lines.size() * sizeof(string_view)), source.name);
    lines.push_back(line);
  };
  const auto marked = [&](string_view line) {
    return (source.marks & comment_marks) != 0 && (kernels().text_marks(line) & comment_marks) != 0;
  };
  string_view rest = source.text;
  while (const auto line = next_line(rest)) {
    const string_view text = trimmed(*line);
    if (text.find_first_not_of(",;\t\" ") == npos) {
      ++(text.empty() ? skipped.last_blanks : skipped.empty_rows);
    } else if (starts_comment(text)) {
      ++skipped.comments;
      if (text.find_first_of(decimal_digits) != npos) keep(comments, *line);
    } else if (!continued && rows.empty() && line->starts_with("sep=") && line->size() == 5) {
      delimiter = line->back();  // Excel's hint
    } else {
      const size_t blanks = std::exchange(skipped.last_blanks, 0);
      if (continued || !rows.empty()) skipped.blank_rows += blanks;
      keep(rows, marked(*line) ? without_comment(*line) : *line);
      if (rows.back().size() < line->size()) ++skipped.comments;
    }
  }
}

}  // namespace sunzi::detail
