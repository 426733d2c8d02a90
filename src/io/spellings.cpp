#include "io/spellings.hpp"

#include <algorithm>
#include <array>

#include "convert/decimal.hpp"
#include "exact/scanner.hpp"
#include "io/complex_text.hpp"
#include "io/source.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string;
using std::string_view;
using namespace std::string_view_literals;

void replace_all(string& text, string_view from, string_view to) {
  if (text.find(from) == npos) return;
  string replaced;
  for (string_view rest = text; !rest.empty();) {
    const size_t at = rest.find(from);
    replaced += rest.substr(0, at);
    if (at == npos) break;
    replaced += to;
    rest.remove_prefix(at + from.size());
  }
  text = std::move(replaced);
}

string_view without_sign(string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

/// The thousands separator that the text starts with, if any.
string_view leading_separator(string_view text, char decimal) {
  for (const string_view mark : {decimal == '.' ? ","sv : "."sv, "'"sv, "\u2019"sv, "_"sv}) {
    if (text.starts_with(mark)) return mark;
  }
  return text.substr(0, text.starts_with('\t') ? 0 : leading_blank(text));
}

/// With a point for the decimal mark. Nothing if the thousands separators do not fit.
std::optional<string> without_separators(string_view text, char decimal) {
  // The whole part: one to three digits, the first not 0, then groups of three.
  const size_t start = std::min(text.find_first_of("0123456789.,"), text.size());
  size_t end = std::min(text.find_first_not_of(decimal_digits, start), text.size());
  string plain(text.substr(0, end));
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

/// Writes other programs' exponents with an e. Each needs a decimal mark before it, unless nothing
/// else is written that way: 2024Q1 and 1-100 are no numbers.
void unify_exponent(string& text) {
  for (const string_view power : {"*10^"sv, "\u00D710^"sv}) replace_all(text, power, "e");
  const size_t mark = text.find_first_of(".,");
  const size_t end = mark == npos ? npos : text.find_first_not_of(decimal_digits, mark + 1);
  if (end == npos) return;
  const string_view rest = string_view(text).substr(end);
  if (rest.starts_with(" E")) {  // PARI
    text.erase(end, 1);
  } else if ("Qqfb"sv.find(rest.front()) != npos && is_digits(without_sign(rest.substr(1)))) {
    text[end] = 'e';  // Fortran's quadruple, Julia's Float32, Maxima's bigfloat
  } else if (const string_view size = without_sign(rest);
             size.size() < rest.size() && is_digits(size) &&
             (size.size() == 3 || size.size() == 4) && size.front() != '0' && end > mark + 1 &&
             without_sign(string_view(text).substr(0, mark)).size() <= 1) {
    text.insert(end, 1, 'e');  // Fortran has no room for the letter from 100 up
  }
}

string_view unquoted(string_view text) {
  text = trimmed(text);
  const bool quotes = text.size() >= 2 && (text.front() == '\'' || text.front() == '"') &&
                      text.back() == text.front();
  return quotes ? text.substr(1, text.size() - 2) : text;
}

/// What Python's number types print, such as mpf('1.5') and Fraction(1, 2).
std::optional<string> constructed_number(string_view text) {
  const size_t open = text.find('(');
  if (open == npos || !text.ends_with(')')) return std::nullopt;
  string_view type = text.substr(0, open);
  type.remove_prefix(type.rfind('.') + 1);
  type = type.substr(0, type.find_last_not_of(decimal_digits) + 1);
  const string_view inside = text.substr(open + 1, text.size() - open - 2);
  const size_t comma = inside.find(',');
  const string first(unquoted(inside.substr(0, comma)));
  const string_view second = comma == npos ? "" : trimmed(inside.substr(comma + 1));

  const bool ratio = is_among(type, "Fraction Rational mpq fmpq");
  if (comma == npos &&
      (ratio ||
       is_among(type, "float longdouble int uint mpf mpfr mpz fmpz Decimal Float Integer")))
    return first;
  if (ratio) return string(first).append("/").append(second);
  const bool precision = (type == "mpfr" && is_digits(second)) ||
                         (type == "Float" && second.starts_with("precision="));
  return precision ? std::optional(first) : std::nullopt;
}

struct MixedFraction {
  mpz_class whole;
  mpz_class top;
  mpz_class bottom;
};

std::optional<MixedFraction> mixed_parts(string_view text) {
  text = without_sign(text);
  const size_t space = text.find(' ');
  const size_t slash = text.find('/');
  if (space == npos || slash == npos || slash < space || text.size() > 1000) return std::nullopt;
  const std::array parts{text.substr(0, space), text.substr(space + 1, slash - space - 1),
                         text.substr(slash + 1)};
  if (!std::ranges::all_of(parts,
                           [](string_view part) { return is_digits(part) && part.front() != '0'; }))
    return std::nullopt;
  MixedFraction x{mpz_class(string(parts[0])), mpz_class(string(parts[1])),
                  mpz_class(string(parts[2]))};
  return x.top < x.bottom ? std::optional(std::move(x)) : std::nullopt;
}

std::optional<string> respelled(string_view written, char decimal) {
  if (written.ends_with(')')) return decimal == '.' ? constructed_number(written) : std::nullopt;
  string text(written);
  for (const string_view dash : {"\u2212"sv, "\u2013"sv, "\u2010"sv, "\u2011"sv})
    replace_all(text, dash, "-");
  if (const auto x = mixed_parts(text)) {
    const mpz_class top = (x->whole * x->bottom + x->top) * (text.starts_with('-') ? -1 : 1);
    return top.get_str().append("/").append(x->bottom.get_str());
  }
  if (text.ends_with('%')) {
    auto plain = without_separators(trimmed(string_view(text).substr(0, text.size() - 1)), decimal);
    if (!plain || !is_number(*plain)) return std::nullopt;
    return *plain + (plain->find_first_not_of("+-.0123456789") == npos ? "e-2" : "/100");
  }
  replace_all(text, "//", "/");  // Julia
  unify_exponent(text);
  return without_separators(text, decimal);
}

}  // namespace

std::optional<string> plain_number(string_view text, char decimal) {
  auto plain = respelled(text, decimal);
  return plain && is_number(*plain) ? plain : std::nullopt;
}

bool reads_with(string_view text, char decimal) {
  return (decimal == '.' && is_number(text)) || plain_number(text, decimal) ||
         (!is_imaginary_unit(text) && complex_text(text, decimal));
}

bool is_numeric(string_view text) { return reads_with(text, '.') || reads_with(text, ','); }

bool is_mixed_fraction(string_view text) { return mixed_parts(text).has_value(); }

bool try_read_number(string_view text, char decimal, Packer& packer, Packed& value) {
  if (decimal == '.' && try_parse_number(text, packer, value)) return true;
  const auto plain = respelled(text, decimal);
  return plain && try_parse_number(*plain, packer, value);
}

bool try_read_complex(string_view text, char decimal, Packer& real_packer, Packed& real,
                      Packer& imaginary_packer, Packed& imaginary) {
  const std::optional<ComplexText> parts = complex_text(text, decimal);
  return parts && try_parse_number(parts->real, real_packer, real) &&
         try_parse_number(parts->imaginary, imaginary_packer, imaginary);
}

}  // namespace sunzi::detail
