#include "io/looks.hpp"

#include <algorithm>
#include <array>

#include "convert/decimal.hpp"
#include "io/complex_text.hpp"
#include "io/source.hpp"
#include "io/spellings.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using namespace std::string_view_literals;

bool is_letter(char c) { return is_ascii_letter(c) || (c & 0x80) != 0; }

/// NaN and infinity as compilers and programs write them, and the marks for a missing value.
bool is_missing_value(string_view text) {
  if (text.size() > 40) return false;
  std::string lower = lower_case(text);
  string_view word = lower;
  for (const string_view sign : {"+"sv, "-"sv, "\u2212"sv}) {
    if (word.starts_with(sign)) word.remove_prefix(sign.size());
  }
  if (const size_t open = word.find("('"); open != npos && word.ends_with("')"))  // mpf('nan')
    word = word.substr(open + 2, word.size() - std::min(word.size(), open + 4));
  if (word.starts_with("np.float"))
    word = word.substr(word.find('(') + 1, word.size() - word.find('(') - 2);
  if (word.starts_with("nan(") || word.starts_with("1.#") || word.starts_with("err:")) return true;
  return is_among(word,
                  "nan nanq nans qnan snan nan% nan32 nan16 np.nan np.inf inf inf32 inf16 infinity "
                  "\u221E oo zoo "
                  "complexinfinity indeterminate overflow undef undefined #undef na n/a n.a. <na> "
                  "nat na_real_ null "
                  "nil none nothing missing missing[] \\n \u2013 \u2014");
}

bool is_ellipsis(string_view text) { return is_among(text, "... .. \u2026 \u22EE \u22EF \u22F1"); }

/// Numbers, operators, and the functions and constants of mathematics, with no unknown among them.
bool is_expression(string_view text) {
  if (text.starts_with('='))
    return text.find_first_not_of("= ") != npos;  // a spreadsheet's formula
  constexpr std::array symbols{"\u03C0"sv, "\u221A"sv, "\u221B"sv, "\u00BD"sv, "\u00BC"sv,
                               "\u00BE"sv, "\u2153"sv, "\u2154"sv, "\u215B"sv};
  constexpr std::array operators{"\u00D7"sv, "\u00B7"sv, "\u00F7"sv,
                                 "\u2212"sv, "\u00B2"sv, "\u00B3"sv};
  const auto take_among = [&](const auto& marks) {
    const auto found =
        std::ranges::find_if(marks, [&](string_view mark) { return text.starts_with(mark); });
    if (found != marks.end()) text.remove_prefix(found->size());
    return found != marks.end();
  };
  bool constant = false;  // which is enough alone
  bool operand = false;
  bool operation = false;
  while (!text.empty()) {
    if (take_among(symbols)) {
      constant = true;
    } else if (take_among(operators)) {
      operation = true;
    } else if (is_ascii_letter(text.front())) {
      const auto end = std::ranges::find_if(
          text, [](char c) { return !is_ascii_letter(c) && !is_digit(c) && c != '_' && c != '.'; });
      const std::string name = lower_case({text.begin(), end});
      const string_view word = string_view(name).substr(
          name.starts_with("np.") || name.starts_with("mp.") || name.starts_with("math.")
              ? name.find('.') + 1
              : 0);
      text = {end, text.end()};
      if ((text.starts_with('(') || text.starts_with('[')) &&
          is_among(word,
                   "sqrt cbrt root exp expm1 log log1p log2 log10 ln sin cos tan cot sec csc asin "
                   "acos atan atan2 arcsin "
                   "arccos arctan sinh cosh tanh asinh acosh atanh abs pow power gamma zeta erf "
                   "erfc factorial binomial "
                   "floor ceil mod rational fraction complex mpc")) {
        operation = true;
      } else if (is_among(word, "pi m_pi sqrt2 sqrt3 eulergamma goldenratio")) {
        constant = true;
      } else if (is_among(word, "e i")) {
        operand = true;
      } else {
        return false;
      }
    } else if (is_digit(text.front())) {
      operand = true;
      text.remove_prefix(std::min(text.find_first_not_of("0123456789.e"), text.size()));
    } else if ("+-*/^()[]%., "sv.find(text.front()) != npos) {
      operation = operation || "+-*/^"sv.find(text.front()) != npos;
      text.remove_prefix(1);
    } else {
      return false;
    }
  }
  return constant || (operand && operation);
}

/// A number with a currency before it or after it.
bool is_amount(string_view text) {
  const size_t first = text.find_first_of(decimal_digits);
  if (first == npos) return false;
  const size_t end = text.find_last_of(decimal_digits) + 1;
  std::string rest = std::string(text.substr(0, first)).append(text.substr(end));
  std::erase_if(rest, [](char c) { return "+-()."sv.find(c) != npos; });
  return is_among(trimmed(rest),
                  "$ \u20AC \u00A3 \u00A5 \u20B9 \u20A9 \u20BD \u20BA \u20AA \uFFE5 R$ US$ A$ C$ "
                  "CA$ AU$ NZ$ HK$ S$ MX$ Rs Rp Fr SFr kr z\u0142 K\u010D Ft "
                  "USD EUR GBP JPY CHF CNY RMB INR CAD AUD NZD SEK NOK DKK PLN CZK HUF RUB BRL MXN "
                  "ZAR KRW HKD SGD TRY ILS AED SAR THB IDR BTC") &&
         is_numeric(text.substr(first, end - first));
}

/// 2024-01-31, 31.01.2024, 1/2/24, 2024-01, 2024Q1, 12:30 and the like, which label rows.
bool is_date_or_time(string_view text) {
  std::string shape(text.substr(0, 11));
  std::ranges::replace_if(shape, is_digit, '0');
  constexpr std::array starts{"0000-00-00"sv, "0000/00/00"sv, "00.00.0000"sv, "00-00-0000"sv,
                              "00/00/00"sv,   "0/00/00"sv,    "00/0/00"sv,    "0/0/00"sv,
                              "00:00"sv,      "0:00"sv};
  const bool month = shape == "0000-00" && text.substr(5) >= "01" && text.substr(5) <= "12";
  return month || is_among(shape, "0000Q0 0000-Q0 0000-W00") ||
         std::ranges::any_of(starts, [&](string_view known) { return shape.starts_with(known); });
}

bool is_truth_value(string_view text) {
  return text.size() <= 5 && is_among(lower_case(text), "true false");
}

}  // namespace

bool is_error_value(string_view text) {
  if (!text.starts_with('#') || text.size() < 3 || text.size() > 40) return false;
  if (text.find_first_of(" \t") != npos) return false;
  const std::string lower = lower_case(text);
  if (is_among(lower,
               "#n/a #div/0! #div/0 #value! #ref! #name? #num! #null! #nv #yok #error "
               "#getting_data #hi\u00C1nyzik"))
    return true;
  const bool capitals =
      std::ranges::none_of(text, [](char c) { return c >= 'a' && c <= 'z'; }) && is_letter(text[1]);
  return capitals && (text.ends_with('!') || text.ends_with('?') ||
                      (text.find('/') != npos && text.size() <= 8));
}

Look look_of(string_view text) {
  if (text.empty()) return Look::empty;
  if (is_numeric(text)) return Look::number;
  // "true" also heads a column of reference values.
  if (is_date_or_time(text) || text == "true") return Look::name;
  if (is_missing_value(text) || is_error_value(text) || is_ellipsis(text) || is_truth_value(text) ||
      is_amount(text))
    return Look::value;
  // A range such as 10-20 may head a column.
  if (is_expression(text))
    return text.find_first_not_of("0123456789.- ") == npos ? Look::mistake : Look::value;
  const size_t digit = text.find_first_of(decimal_digits);
  if (digit == npos) return std::ranges::any_of(text, is_letter) ? Look::name : Look::mistake;
  // With digits: a name starts with a letter, as x1 does, or is an index, as #1 and [1,] are.
  const string_view before = text.substr(0, digit);
  if (before.find_first_not_of("+-.,($<>~ ") == npos) return Look::mistake;
  const bool one_character =
      std::ranges::count_if(before, [](char c) { return (c & 0xC0) != 0x80; }) == 1;
  const bool has_mark = text.find_first_of(".,") != npos;
  // Signs and currencies outside ASCII start with 0xC2, 0xE2 or 0xEF, and letters do not.
  const bool symbol =
      text.starts_with('\xC2') || text.starts_with('\xE2') || text.starts_with('\xEF');
  const bool garbled = before.size() > 1 && before.find_first_not_of("+-.,OolI") == npos;
  return garbled || (one_character && (has_mark || symbol) && is_numeric(text.substr(digit)))
             ? Look::mistake
             : Look::name;
}

std::string why_no_number(string_view text) {
  const auto because = [&](string_view cause) { return quoted(text) + " " + std::string(cause); };
  if (is_error_value(text))
    return because("is a spreadsheet's error value, not a finite number; mend its formula");
  if (is_missing_value(text)) return because("is not a finite number; every entry needs one");
  if (is_ellipsis(text))
    return because("marks entries that the printing left out; save the matrix to a file instead");
  if (is_truth_value(text)) return because("is not a number but a truth value; write 1 or 0");
  if (is_amount(text))
    return because("is not a number but an amount of money; write it without the currency");
  if (is_date_or_time(text))
    return because("is not a number but a date or a time; only the first column may have labels");
  if (complex_text(text, '.')) return because("is complex, where a real number is needed");
  if (is_expression(text))
    return because(
        "is not a number but an expression, and those are not evaluated; write its value, which "
        "sunzi calc can give");
  return because("is not a number; write a decimal such as -1.5e-3 or a fraction such as 7/15");
}

}  // namespace sunzi::detail
