#include "io/words.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using namespace std::string_view_literals;

/// No-break, narrow no-break, thin and ideographic spaces, and a stray byte-order mark.
constexpr std::array wide_blanks{"\u00A0"sv, "\u202F"sv, "\u2009"sv, "\u3000"sv, "\uFEFF"sv};

bool is_graphic(char c) { return static_cast<signed char>(c) > ' '; }

}  // namespace

std::optional<string_view> next_line(string_view& rest) {
  if (rest.empty()) return std::nullopt;
  const string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  return line;
}

size_t leading_blank(string_view text) {
  if (text.empty()) return 0;
  if ((text.front() & 0x80) == 0) return text.front() == ' ' || text.front() == '\t' ? 1 : 0;
  for (const string_view blank : wide_blanks) {
    if (text.starts_with(blank)) return blank.size();
  }
  return 0;
}

string_view trimmed(string_view text) {
  if (!text.empty() && is_graphic(text.front()) && is_graphic(text.back())) return text;
  while (const size_t blank = leading_blank(text)) text.remove_prefix(blank);
  for (size_t length = 1; length <= std::min<size_t>(3, text.size()); ++length) {
    if (leading_blank(text.substr(text.size() - length)) == length) {
      text.remove_suffix(length);
      length = 0;
    }
  }
  return text;
}

string_view next_word(string_view& rest) {
  while (const size_t blank = leading_blank(rest)) rest.remove_prefix(blank);
  const auto digit_at = [&](size_t i) {
    return i < rest.size() && rest[i] >= '0' && rest[i] <= '9';
  };
  size_t length = 0;
  for (; length < rest.size(); ++length) {
    if (is_graphic(rest[length])) continue;
    // A no-break space between digits separates thousands.
    const size_t blank = leading_blank(rest.substr(length));
    if (blank == 1 || (blank > 1 && !(digit_at(length - 1) && digit_at(length + blank)))) break;
  }
  const string_view word = rest.substr(0, length);
  rest.remove_prefix(length);
  return word;
}

std::string lower_case(string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

bool is_among(string_view word, string_view list) {
  while (!list.empty()) {
    const string_view first = list.substr(0, list.find(' '));
    if (first == word) return true;
    list.remove_prefix(std::min(list.size(), first.size() + 1));
  }
  return false;
}

std::optional<size_t> count_of(string_view text) {
  size_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

std::string shell_word(string_view text) {
  const auto harmless = [](char c) {
    return is_digit(c) || is_ascii_letter(c) || "._-/:+,"sv.find(c) != npos;
  };
  if (!text.empty() && std::ranges::all_of(text, harmless)) return std::string(text);
  std::string word = "'";
  for (const char c : text)
    word += c == '\''                                            ? "'\\''"
            : static_cast<unsigned char>(c) < ' ' || c == '\x7F' ? "?"
                                                                 : std::string(1, c);
  return word + "'";
}

}  // namespace sunzi::detail
