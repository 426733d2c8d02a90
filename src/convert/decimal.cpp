#include "convert/decimal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <optional>
#include <stdexcept>
#include <utility>

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

/// Numbers below 10^least_plain_exponent are written with an exponent.
constexpr long least_plain_exponent = -4;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The parts of a decimal as written.
struct Written {
  bool negative = false;
  string_view whole;
  string_view fraction;
  long exponent = 0;  // stops growing past max_exponent
};

/// Takes a number's text apart from the left.
class Scanner {
 public:
  explicit Scanner(string_view text) : rest_(text) {
    well_formed_ =
        take_decimal(top) && (!take("/") || take_decimal(bottom.emplace())) && rest_.empty();
  }

  [[nodiscard]] bool well_formed() const { return well_formed_; }

  Written top;
  std::optional<Written> bottom;

 private:
  bool take(string_view prefix) {
    if (!rest_.starts_with(prefix)) return false;
    rest_.remove_prefix(prefix.size());
    return true;
  }

  bool take_minus() { return !take("+") && (take("-") || take("\u2212")); }

  string_view take_digits() {
    const string_view digits(rest_.begin(), std::ranges::find_if_not(rest_, is_digit));
    rest_.remove_prefix(digits.size());
    return digits;
  }

  bool take_exponent(long& exponent) {
    const bool negative = take_minus();
    const string_view digits = take_digits();
    for (const char c : digits) exponent = std::min(exponent * 10 + (c - '0'), max_exponent + 1);
    if (negative) exponent = -exponent;
    return !digits.empty();
  }

  bool take_decimal(Written& x) {
    x.negative = take_minus();
    x.whole = take_digits();
    if (take(".")) x.fraction = take_digits();
    if (x.whole.empty() && x.fraction.empty()) return false;
    return !(take("e") || take("E") || take("D") || take("d")) || take_exponent(x.exponent);
  }

  string_view rest_;
  bool well_formed_;
};

[[noreturn]] void refuse(string_view text, string_view cause) {
  throw std::invalid_argument(fmt::format("{} {}", quoted(text), cause));
}

Exact value_of(const Written& written, string_view text) {
  if (std::abs(written.exponent) > max_exponent) {
    refuse(text, fmt::format("has an exponent beyond ±{}", max_exponent));
  }
  thread_local std::string digits;
  digits.assign(written.whole).append(written.fraction);
  const size_t length = digits.find_last_not_of('0') + 1;
  Exact x;
  if (length == 0) return x;
  x.exponent =
      written.exponent + static_cast<long>(written.whole.size()) - static_cast<long>(length);
  digits.resize(length);
  mpz_set_str(x.numerator.get_mpz_t(), digits.c_str(), 10);
  if (written.negative) x.numerator = -x.numerator;
  return x;
}

/// |x| ≈ digits·10^exponent
struct Decimal {
  std::string digits;
  long exponent;
};

Decimal decimal_of(const mpz_class& x, long exponent) {
  std::string digits(mpz_sizeinbase(x.get_mpz_t(), 10) + 2, '\0');
  mpz_get_str(digits.data(), 10, x.get_mpz_t());
  digits.resize(std::strlen(digits.c_str()));
  std::erase(digits, '-');
  return {std::move(digits), exponent};
}

long decimal_length(const mpz_class& x) {
  return static_cast<long>(mpz_sizeinbase(x.get_mpz_t(), 10));  // exact, or one too many
}

/// All of x, or more than `digits` of its digits and then a 1 if the rest is not zero.
Decimal leading_digits(const Exact& x, size_t digits) {
  const long shift = static_cast<long>(digits) + 3 - decimal_length(x.numerator) +
                     (x.has_denominator() ? decimal_length(x.denominator) : 1);
  if (!x.has_denominator() && shift > -20) return decimal_of(x.numerator, x.exponent);
  thread_local mpz_class top;
  thread_local mpz_class bottom;
  top = x.numerator;
  bottom = 1;
  if (x.has_denominator()) bottom = x.denominator;
  (shift > 0 ? top : bottom) *= power_of_ten(static_cast<size_t>(std::abs(shift)));
  mpz_tdiv_qr(top.get_mpz_t(), bottom.get_mpz_t(), top.get_mpz_t(), bottom.get_mpz_t());
  Decimal d = decimal_of(top, x.exponent - shift - 1);
  d.digits += sgn(bottom) != 0 ? '1' : '0';
  return d;
}

void round_to(Decimal& d, size_t digits) {
  if (d.digits.size() <= digits) return;
  const char next = d.digits[digits];
  const bool more = d.digits.find_first_not_of('0', digits + 1) != std::string::npos;
  const bool up = next > '5' || (next == '5' && (more || (d.digits[digits - 1] - '0') % 2 != 0));
  const size_t kept = up ? d.digits.find_last_not_of('9', digits - 1) + 1 : digits;
  d.exponent += static_cast<long>(d.digits.size() - kept);
  d.digits.resize(kept);
  if (up && kept == 0) {
    d.digits += '1';
  } else if (up) {
    ++d.digits.back();
  }
}

/// With an exponent if the number is small, or has more than `plain` digits before the point.
void append_decimal(std::string& out, const Decimal& d, size_t plain) {
  const string_view digits = string_view(d.digits).substr(0, d.digits.find_last_not_of('0') + 1);
  const long leading = d.exponent + static_cast<long>(d.digits.size()) - 1;
  if (leading < least_plain_exponent || std::cmp_greater_equal(leading, plain)) {
    out += digits.front();
    if (digits.size() > 1) out.append(".").append(digits.substr(1));
    out.append(leading < 0 ? "e" : "e+").append(std::to_string(leading));
  } else if (leading < 0) {
    out.append("0.").append(static_cast<size_t>(-leading - 1), '0').append(digits);
  } else if (const auto whole = static_cast<size_t>(leading) + 1; whole >= digits.size()) {
    out.append(digits).append(whole - digits.size(), '0');
  } else {
    out.append(digits.substr(0, whole)).append(".").append(digits.substr(whole));
  }
}

void append_exact(std::string& out, const Exact& x) {
  if (!x.has_denominator()) {
    return append_decimal(out, decimal_of(x.numerator, x.exponent), std::string::npos);
  }
  // The decimal ends if the denominator divides numerator·10^k, and k = its bits is enough.
  const size_t k = mpz_sizeinbase(x.denominator.get_mpz_t(), 2);
  const mpz_class scaled = x.numerator * power_of_ten(k);
  if (mpz_divisible_p(scaled.get_mpz_t(), x.denominator.get_mpz_t()) != 0) {
    append_decimal(out, decimal_of(scaled / x.denominator, x.exponent - static_cast<long>(k)),
                   std::string::npos);
  } else {
    out += mpq_class(abs(to_mpq(x))).get_str();
  }
}

}  // namespace

bool is_number(string_view text) { return Scanner(text).well_formed(); }

Exact parse_number(string_view text) {
  const Scanner parts(text);
  if (!parts.well_formed()) {
    refuse(text, "is not a number; write a decimal such as -1.5e-3 or a fraction such as 7/15");
  }
  Exact x = value_of(parts.top, text);
  if (!parts.bottom) return x;
  const Exact divisor = value_of(*parts.bottom, text);
  if (divisor.zero()) refuse(text, "has the denominator 0");
  if (x.zero()) return x;
  x.numerator *= sgn(divisor.numerator);
  if (abs(divisor.numerator) != 1) x.denominator = abs(divisor.numerator);
  x.exponent -= divisor.exponent;
  return x;
}

void append_number(std::string& out, const Exact& x, size_t digits) {
  if (x.zero()) {
    out += '0';
    return;
  }
  if (sgn(x.numerator) < 0) out += '-';
  if (digits == 0) return append_exact(out, x);
  Decimal d = leading_digits(x, digits);
  round_to(d, digits);
  append_decimal(out, d, digits);
}

void append_fixed(std::string& out, const Exact& x, size_t decimals) {
  const mpz_class scale = power_of_ten(decimals);
  const std::string digits =
      fmt::format("{:0>{}}", decimal_of(rounded_multiple(x, scale), 0).digits, decimals + 1);
  const size_t point = digits.size() - decimals;
  out += fmt::format("{}{}{}{}", sgn(x.numerator) < 0 ? "-" : "", digits.substr(0, point),
                     decimals > 0 ? "." : "", digits.substr(point));
}

std::string quoted(string_view text) {
  constexpr size_t most = 40;
  size_t length = std::min(text.size(), most);
  while (length < text.size() && length > 0 && (text[length] & 0xC0) == 0x80) --length;
  std::string out = "'";
  for (const char c : text.substr(0, length)) {
    const auto byte = static_cast<unsigned char>(c);
    out += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return out + (length < text.size() ? "…'" : "'");
}

}  // namespace sunzi::detail
