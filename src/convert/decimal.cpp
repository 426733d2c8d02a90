#include "convert/decimal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

/// Numbers below 10^least_plain_exponent are written with an exponent.
constexpr long least_plain_exponent = -4;

/// |x| ≈ digits·10^exponent
struct Decimal {
  std::string digits;
  long exponent;
};

/// The result is this thread's one buffer, which spares each number an allocation.
Decimal& decimal_of(const mpz_class& x, long exponent) {
  thread_local Decimal d;
  __mpz_struct size = *x.get_mpz_t();
  size._mp_size = std::abs(size._mp_size);
  d.digits.resize(mpz_size(&size) * 20 + 3);
  d.digits.resize(std::strlen(mpz_get_str(d.digits.data(), 10, &size)));
  d.exponent = exponent;
  return d;
}

long decimal_length(const mpz_class& x) {
  return static_cast<long>(mpz_sizeinbase(x.get_mpz_t(), 10));  // exact, or one too many
}

/// All of x, or more than `digits` of its digits and then a 1 if the rest is not zero.
Decimal& leading_digits(const Exact& x, size_t digits) {
  if (!x.has_denominator() && mpz_size(x.numerator.get_mpz_t()) * 19 < digits + 60)
    return decimal_of(x.numerator, x.exponent);
  const long shift = static_cast<long>(digits) + 3 - decimal_length(x.numerator) +
                     (x.has_denominator() ? decimal_length(x.denominator) : 1);
  thread_local mpz_class top;
  thread_local mpz_class bottom;
  top = x.numerator;
  bottom = 1;
  if (x.has_denominator()) bottom = x.denominator;
  (shift > 0 ? top : bottom) *= power_of_ten(static_cast<size_t>(std::abs(shift)));
  mpz_tdiv_qr(top.get_mpz_t(), bottom.get_mpz_t(), top.get_mpz_t(), bottom.get_mpz_t());
  Decimal& d = decimal_of(top, x.exponent - shift - 1);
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
  if (is_decimal(x)) {
    const size_t k = bit_length(x.denominator);
    const mpz_class scaled = x.numerator * power_of_ten(k);
    append_decimal(out, decimal_of(scaled / x.denominator, x.exponent - static_cast<long>(k)),
                   std::string::npos);
  } else {
    out += mpq_class(abs(to_mpq(x))).get_str();
  }
}

}  // namespace

void append_number(std::string& out, const Exact& x, size_t digits) {
  if (x.zero()) {
    out += '0';
    return;
  }
  if (sgn(x.numerator) < 0) out += '-';
  if (digits == 0) return append_exact(out, x);
  Decimal& d = leading_digits(x, digits);
  round_to(d, digits);
  append_decimal(out, d, digits);
}

bool is_decimal(const Exact& x) {
  if (!x.has_denominator()) return true;
  // The decimal ends if the denominator divides numerator·10^k, and k = its bits is enough.
  const mpz_class scaled = x.numerator * power_of_ten(bit_length(x.denominator));
  return mpz_divisible_p(scaled.get_mpz_t(), x.denominator.get_mpz_t()) != 0;
}

Exact round_digits(const Exact& x, size_t digits) {
  if (x.zero()) return {};
  Decimal& d = leading_digits(x, digits);
  round_to(d, digits);
  return {mpz_class(d.digits, 10) * sgn(x.numerator), {}, d.exponent};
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
