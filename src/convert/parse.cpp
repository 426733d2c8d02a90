// Numbers from text.
#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <optional>
#include <stdexcept>

#include "convert/decimal.hpp"
#include "convert/decimal_words.hpp"
#include "kernels/kernels.hpp"
#include "support/tuning.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

/// The parts of a decimal or hexadecimal number as written.
struct Written {
  bool negative = false;
  bool hexadecimal = false;
  string_view whole;
  string_view fraction;
  long exponent = 0;  // stops growing past max_exponent
};

/// Takes a number's text apart from the left.
class Scanner {
 public:
  explicit Scanner(string_view text) : rest_(text) {
    well_formed_ =
        take_number(top) && (!take('/') || take_number(bottom.emplace())) && rest_.empty();
  }

  [[nodiscard]] bool well_formed() const { return well_formed_; }

  Written top;
  std::optional<Written> bottom;

 private:
  template <class Prefix>
  bool take(Prefix prefix) {
    if (!rest_.starts_with(prefix)) return false;
    if constexpr (std::is_same_v<Prefix, char>) {
      rest_.remove_prefix(1);
    } else {
      rest_.remove_prefix(std::strlen(prefix));
    }
    return true;
  }

  bool take_minus() { return take('-') || (!take('+') && take("\u2212")); }

  string_view take_digits(bool hexadecimal = false) {
    const auto is_digit = [=](char c) {
      return (c >= '0' && c <= '9') || (hexadecimal && (c | 0x20) >= 'a' && (c | 0x20) <= 'f');
    };
    const auto length =
        static_cast<size_t>(std::ranges::find_if_not(rest_, is_digit) - rest_.begin());
    return std::exchange(rest_, rest_.substr(length)).substr(0, length);
  }

  bool take_exponent(long& exponent) {
    const bool negative = take_minus();
    const string_view digits = take_digits();
    for (const char c : digits) exponent = std::min(exponent * 10 + (c - '0'), max_exponent + 1);
    if (negative) exponent = -exponent;
    return !digits.empty();
  }

  bool take_number(Written& x) {
    x.negative = take_minus();
    x.hexadecimal = take("0x") || take("0X");
    x.whole = take_digits(x.hexadecimal);
    if (take('.')) x.fraction = take_digits(x.hexadecimal);
    if (x.whole.empty() && x.fraction.empty()) return false;
    if (rest_.empty()) return true;
    if (x.hexadecimal) return !(take('p') || take('P')) || take_exponent(x.exponent);
    if (take('`')) {  // Mathematica's note of the precision
      take('`');
      take_digits();
      if (take('.')) take_digits();
    }
    return !(take('e') || take('E') || take('D') || take('d') || take("*^")) ||
           take_exponent(x.exponent);
  }

  string_view rest_;
  bool well_formed_;
};

[[noreturn]] void refuse(string_view text, string_view cause) {
  throw std::invalid_argument(fmt::format("{} {}", quoted(text), cause));
}

/// Sets x to the digits of both parts of the text. Short numbers skip GMP's parser, which would
/// need a copy.
void set_digits(mpz_class& x, string_view first, string_view second, int base, string_view text) {
  std::array<Word, tuning::quadratic_words> words;
  const size_t size = (first.size() + second.size() + 15) / 16;
  if (base != 10 || size > words.size()) {
    x.set_str(std::string(first).append(second), base);
    return;
  }
  kernels().read_words(std::array{WrittenDigits{first, second, words.data()}}, text.data());
  set_decimal_words(x, {words.data(), size});
}

/// In: x is zero.
void set_value(Exact& x, const Written& written, string_view text) {
  const long limit = written.hexadecimal ? max_binary_exponent : max_exponent;
  if (std::abs(written.exponent) > limit)
    refuse(text, fmt::format("has an exponent beyond ±{}", limit));
  const auto without_zeros = [](string_view digits) {
    return digits.substr(0, digits.find_last_not_of('0') + 1);
  };
  const string_view fraction = without_zeros(written.fraction);
  const string_view whole = fraction.empty() ? without_zeros(written.whole) : written.whole;
  if (whole.empty() && fraction.empty()) return;
  const long places =
      static_cast<long>(written.whole.size() - whole.size()) - static_cast<long>(fraction.size());
  set_digits(x.numerator, whole, fraction, written.hexadecimal ? 16 : 10, text);
  if (written.negative) x.numerator = -x.numerator;
  if (written.hexadecimal) {
    x = exact_from(x.numerator, written.exponent + 4 * places);
  } else {
    x.exponent = written.exponent + places;
  }
}

}  // namespace

bool is_number(string_view text) { return Scanner(text).well_formed(); }

bool try_parse_number(string_view text, Exact& value) {
  const Scanner parts(text);
  if (!parts.well_formed()) return false;
  if (text.size() > max_number_length)
    refuse(text, fmt::format("is longer than {} characters", max_number_length));
  if (!value.zero()) value = {};
  set_value(value, parts.top, text);
  if (!parts.bottom) return true;
  Exact divisor;
  set_value(divisor, *parts.bottom, text);
  if (divisor.zero()) refuse(text, "has the denominator 0");
  if (value.zero()) return true;
  value.numerator *= sgn(divisor.numerator) * (divisor.has_denominator() ? divisor.denominator : 1);
  value.denominator = abs(divisor.numerator) * (value.has_denominator() ? value.denominator : 1);
  if (value.denominator == 1) value.denominator = 0;
  value.exponent -= divisor.exponent;
  return true;
}

Exact parse_number(string_view text) {
  Exact value;
  if (!try_parse_number(text, value)) {
    refuse(text, "is not a number; write a decimal such as -1.5e-3 or a fraction such as 7/15");
  }
  return value;
}

}  // namespace sunzi::detail
