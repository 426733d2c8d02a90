#include "convert/decimal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <utility>

#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

/// Numbers below 10^least_plain_exponent are written with an exponent.
constexpr long least_plain_exponent = -4;

/// Of |x|, in this thread's one buffer, which spares each number an allocation. There is room for
/// one more digit.
Decimal decimal_of(const mpz_class& x, long exponent) {
  thread_local std::string text;
  __mpz_struct size = *x.get_mpz_t();
  size._mp_size = std::abs(size._mp_size);
  text.resize(mpz_size(&size) * 20 + 20);
  return {{text.data(), std::strlen(mpz_get_str(text.data(), 10, &size))}, exponent};
}

long decimal_length(const mpz_class& x) {
  return static_cast<long>(mpz_sizeinbase(x.get_mpz_t(), 10));  // exact, or one too many
}

/// All of x, or more than `digits` of its digits and then a 1 if the rest is not zero.
Decimal leading_digits(const Exact& x, size_t digits) {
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
  Decimal d = decimal_of(top, x.exponent - shift - 1);
  d.digits = {d.digits.data(), d.digits.size() + 1};
  d.digits.back() = sgn(bottom) != 0 ? '1' : '0';
  return d;
}

}  // namespace

void round_to(Decimal& d, size_t digits) {
  if (d.digits.size() <= digits) return;
  const string_view text(d.digits.data(), d.digits.size());
  const char next = text[digits];
  int up = next >= '5' ? 1 : 0;
  // A tie after an even digit. One test looks at three digits, so that its branch is predicted.
  if (((next ^ '5') | (text[digits - 1] & 1) |
       (text.size() > digits + 1 ? text[digits + 1] ^ '0' : 0)) == 0 &&
      text.find_first_not_of('0', digits + 1) == string_view::npos)
    up = 0;
  d.digits[digits - 1] = static_cast<char>(text[digits - 1] + up);
  size_t kept = digits;
  for (; kept > 1 && text[kept - 1] > '9'; --kept) ++d.digits[kept - 2];
  d.exponent += static_cast<long>(text.size() - kept);
  d.digits = d.digits.first(kept);
  if (text[0] <= '9') return;
  d.digits[0] = '1';
  ++d.exponent;
}

size_t decimal_room(const Decimal& d, size_t digits) {
  const bool zeros = d.exponent > 0 && (digits == 0 || std::cmp_less(d.exponent, digits));
  if (zeros && d.exponent > 1'000'000)
    require_memory(2 * static_cast<double>(d.exponent), "that many digits");
  return d.digits.size() + 32 + (zeros ? static_cast<size_t>(d.exponent) : 0);
}

char* write_decimal(char* out, bool negative, const Decimal& d, size_t digits) {
  const string_view text = d.significant();
  const long leading = d.exponent + static_cast<long>(d.digits.size()) - 1;
  const auto put = [&](string_view part) { out = std::copy(part.begin(), part.end(), out); };
  *out = '-';
  out += negative ? 1 : 0;
  if (leading < least_plain_exponent || (digits != 0 && std::cmp_greater_equal(leading, digits))) {
    *out++ = text.front();
    if (text.size() > 1) *out++ = '.';
    put(text.substr(1));
    *out++ = 'e';
    if (leading >= 0) *out++ = '+';
    return std::to_chars(out, out + 20, leading).ptr;
  }
  if (leading < 0) {
    std::copy_n("0.000000", 8, out);
    out += 1 - leading;
    put(text);
    return out;
  }
  const size_t whole = static_cast<size_t>(leading) + 1;
  if (whole >= text.size()) {
    put(text);
    return std::fill_n(out, whole - text.size(), '0');
  }
  // A copy of one length has no branches.
  whole <= 16 ? std::memcpy(out, text.data(), 16) : std::memcpy(out, text.data(), whole);
  out += whole;
  *out++ = '.';
  put(text.substr(whole));
  return out;
}

void append_number(std::string& out, const Exact& x, size_t digits) {
  const bool negative = sgn(x.numerator) < 0;
  if (x.zero()) {
    out += '0';
  } else if (digits != 0) {
    Decimal d = leading_digits(x, digits);
    round_to(d, digits);
    append_decimal(out, negative, d, digits);
  } else if (!x.has_denominator()) {
    append_decimal(out, negative, decimal_of(x.numerator, x.exponent), 0);
  } else if (is_decimal(x)) {
    const size_t k = bit_length(x.denominator);
    const mpz_class scaled = x.numerator * power_of_ten(k) / x.denominator;
    append_decimal(out, negative, decimal_of(scaled, x.exponent - static_cast<long>(k)), 0);
  } else {
    out += to_mpq(x).get_str();
  }
}

bool is_decimal(const Exact& x) {
  if (!x.has_denominator()) return true;
  // The decimal ends if the denominator divides numerator·10^k, and k = its bits is enough.
  const mpz_class scaled = x.numerator * power_of_ten(bit_length(x.denominator));
  return mpz_divisible_p(scaled.get_mpz_t(), x.denominator.get_mpz_t()) != 0;
}

void append_fixed(std::string& out, const Exact& x, size_t decimals) {
  const mpz_class scale = power_of_ten(decimals);
  const mpz_class size = abs(rounded_multiple(x, scale));
  const std::string digits = fmt::format("{:0>{}}", size.get_str(), decimals + 1);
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
