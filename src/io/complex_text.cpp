#include "io/complex_text.hpp"

#include "convert/decimal.hpp"
#include "io/spellings.hpp"
#include "io/words.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string;
using std::string_view;
using namespace std::string_view_literals;

constexpr std::array units{"im"sv, "i"sv, "j"sv, "I"sv, "J"sv, "\u2148"sv};

bool is_sign(char c) { return c == '+' || c == '-'; }

string_view inside(string_view text, char open, char close) {
  text = trimmed(text);
  const bool enclosed = text.size() >= 2 && text.front() == open && text.back() == close &&
                        (open == close || text.find(close) == text.size() - 1);
  return enclosed ? trimmed(text.substr(1, text.size() - 2)) : text;
}

std::optional<string> real_term(string_view text, char decimal) {
  if (decimal == '.' && is_number(text)) return string(text);
  return text.ends_with('%') ? std::nullopt : plain_number(text, decimal);
}

/// Takes the signs, of which NumPy may write two, and tells whether they make a minus.
bool take_signs(string_view& text) {
  bool negative = false;
  for (int count = 0; count < 2 && !text.empty() && is_sign(text.front()); ++count) {
    negative = negative != (text.front() == '-');
    text = trimmed(text.substr(1));
  }
  return negative;
}

/// 2j, 2*I, 2 I, I, (2/7)*I, 2*I/7 or (2*I)/7, with no sign.
std::optional<string> imaginary_term(string_view text, char decimal) {
  string_view below;
  if (const size_t slash = text.rfind('/'); slash != npos && is_digits(text.substr(slash + 1))) {
    below = text.substr(slash);
    text = inside(text.substr(0, slash), '(', ')');
  }
  const auto* const unit =
      std::ranges::find_if(units, [&](string_view mark) { return text.ends_with(mark); });
  if (unit == units.end()) return std::nullopt;
  text = trimmed(text.substr(0, text.size() - unit->size()));
  for (const string_view times : {"*"sv, "\u22C5"sv}) {
    if (text.ends_with(times) && text != times)
      text = trimmed(text.substr(0, text.size() - times.size()));
  }
  text = inside(text, '(', ')');
  if (!text.empty() && is_sign(text.front())) return std::nullopt;
  return real_term(string(text.empty() ? "1" : text).append(below), decimal);
}

std::optional<string> signed_term(string_view text, char decimal, bool imaginary) {
  const bool negative = take_signs(text);
  if (text.empty() || is_sign(text.front())) return std::nullopt;
  auto size = imaginary ? imaginary_term(text, decimal) : real_term(text, decimal);
  return size && negative ? string("-").append(*size) : size;
}

/// The sign between the terms: the first that starts neither the text nor an exponent.
size_t middle_sign(string_view text) {
  for (size_t at = text.find_first_of("+-", 1); at != npos; at = text.find_first_of("+-", at + 1)) {
    if ("eEdDqQfbpP^(+-"sv.find(text[at - 1]) == npos) return at;
  }
  return npos;
}

std::optional<ComplexText> pair_text(string_view text) {
  const size_t comma = text.find(',');
  const auto part = [](string_view own, string_view name) {
    own = trimmed(own);
    return real_term(inside(own.substr(own.starts_with(name) ? name.size() : 0), '\'', '\''), '.');
  };
  if (comma == npos || text.find(',', comma + 1) != npos) return std::nullopt;
  auto real = part(text.substr(0, comma), "real=");
  auto imaginary = part(text.substr(comma + 1), "imag=");
  if (!real || !imaginary) return std::nullopt;
  return ComplexText{std::move(*real), std::move(*imaginary)};
}

}  // namespace

bool is_imaginary_unit(string_view text) { return std::ranges::count(units, text) > 0; }

std::optional<ComplexText> complex_text(string_view text, char decimal) {
  if (text.find_first_of("ijIJ(\xE2") == npos) return std::nullopt;
  if (const size_t open = text.find('('); open != npos && text.ends_with(')')) {
    string_view type = text.substr(0, open);
    type.remove_prefix(type.rfind('.') + 1);
    if (open == 0 || is_among(type, "complex complex64 complex128 clongdouble mpc Complex")) {
      const string_view own = inside(text.substr(open), '(', ')');
      if (auto pair =
              decimal == '.' && own.size() < text.size() - open ? pair_text(own) : std::nullopt)
        return pair;
      text = inside(own, '\'', '\'');
    }
  }
  string plain;
  for (size_t at = 0; (at = text.find("\u2212")) != npos; text.remove_prefix(at + 3))
    plain.append(text.substr(0, at)).push_back('-');
  plain.append(text);
  text = plain;
  const size_t sign = middle_sign(text);
  const string_view first = trimmed(text.substr(0, sign));
  if (sign == npos) {
    auto imaginary = signed_term(first, decimal, true);
    return imaginary ? std::optional(ComplexText{"0", std::move(*imaginary)}) : std::nullopt;
  }
  for (const bool swapped : {false, true}) {
    auto real = signed_term(swapped ? text.substr(sign) : first, decimal, false);
    auto imaginary = signed_term(swapped ? first : text.substr(sign), decimal, true);
    if (real && imaginary) return ComplexText{std::move(*real), std::move(*imaginary)};
  }
  return std::nullopt;
}

size_t enclosed_complex_length(string_view text) {
  if (!text.starts_with('(')) return 0;
  const size_t close = text.find_first_of("()\n", 1);
  return close != npos && text[close] == ')' && complex_text(text.substr(0, close + 1), '.')
             ? close + 1
             : 0;
}

bool starts_with_complex(string_view text) {
  const string_view own = text.substr(0, enclosed_complex_length(text));
  const bool fortran = own.starts_with("( ") || own.find(" ,") != npos;
  return !own.empty() && (fortran || own.find(", ") == npos);
}

size_t spaced_complex_length(string_view text, size_t first_word, bool brackets) {
  if (const size_t enclosed = enclosed_complex_length(text); enclosed > first_word) return enclosed;
  const auto after_blanks = [&](size_t at) {
    return std::min(text.find_first_not_of(" \t", at), text.size());
  };
  const auto word_end = [&](size_t at) {
    return std::min(text.find_first_of(brackets ? " \t\n,;]}" : " \t", at), text.size());
  };
  const size_t next = after_blanks(first_word);
  if (first_word == 0 || next == first_word || next == text.size()) return first_word;
  // Mathematica multiplies with a space.
  const auto is_unit = [&](size_t at) {
    return brackets && text.substr(at, word_end(at) - at) == "I";
  };
  if (is_unit(next) && complex_text(text.substr(0, next + 1), '.') &&
      text.find_first_of(",}", next) == next + 1)
    return next + 1;
  if (!is_sign(text[first_word - 1]) && !is_sign(text[next])) return first_word;
  size_t end = word_end(next);
  const bool lone = end == next + 1 && is_sign(text[next]);
  if (lone) end = word_end(after_blanks(end));
  if (lone && is_unit(after_blanks(end))) end = after_blanks(end) + 1;
  const string_view whole = text.substr(0, end);
  const bool python =
      brackets && whole.ends_with('j') &&
      (text.substr(0, first_word).find('.') != npos || text.substr(end).starts_with(','));
  const bool joined = lone || text[next] != '-' || is_sign(text[first_word - 1]) || python;
  // Among numbers that all have signs, "+1 +2j" may as well be two.
  const bool signed_both = !lone && text.starts_with('+');
  return joined && !signed_both && (complex_text(whole, '.') || complex_text(whole, ','))
             ? end
             : first_word;
}

}  // namespace sunzi::detail
