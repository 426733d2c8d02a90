// Numbers from text.
#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <optional>
#include <stdexcept>

#include "convert/decimal.hpp"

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

std::uint64_t eight_characters(const char* text) {
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  return word;
}

constexpr std::uint64_t every_byte(std::uint64_t byte) { return byte * 0x0101'0101'0101'0101; }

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
    size_t length = 0;
    for (; length + 8 <= rest_.size(); length += 8) {  // a byte is a digit if it is 0x30 to 0x39
      const std::uint64_t low = eight_characters(&rest_[length]) ^ every_byte(0x30);
      if (((low | (low + every_byte(6))) & every_byte(0xF0)) != 0) break;
    }
    for (; length < rest_.size(); ++length) {
      const char c = rest_[length];
      if ((c < '0' || c > '9') && !(hexadecimal && (c | 0x20) >= 'a' && (c | 0x20) <= 'f')) break;
    }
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

/// The value of eight decimal digits: pairs, then fours, then all.
std::uint64_t value_of_eight(const char* text) {
  static_assert(std::endian::native == std::endian::little);
  std::uint64_t word = eight_characters(text) ^ every_byte(0x30);
  word = (word * 10 + (word >> 8U)) & 0x00FF'00FF'00FF'00FF;
  word = (word * 100 + (word >> 16U)) & 0x0000'FFFF'0000'FFFF;
  return (word * 10000 + (word >> 32U)) & 0xFFFF'FFFF;
}

/// Sets x to the digits of both parts. Short numbers skip GMP's parser, which would need a copy.
void set_digits(mpz_class& x, string_view first, string_view second, int base) {
  const size_t length = first.size() + second.size();
  if (base != 10 || length > 600) {
    x.set_str(std::string(first).append(second), base);
    return;
  }
  mp_limb_t* const words = mpz_limbs_write(x.get_mpz_t(), static_cast<mp_size_t>(length / 19 + 1));
  size_t size = 0;
  const auto append = [&](std::uint64_t scale, std::uint64_t carry) {
    for (size_t w = 0; w < size; ++w) {
      const __uint128_t sum = __uint128_t{words[w]} * scale + carry;
      words[w] = static_cast<std::uint64_t>(sum);
      carry = static_cast<std::uint64_t>(sum >> 64U);
    }
    if (carry != 0) words[size++] = carry;
  };
  for (string_view part : {first, second}) {
    for (; part.size() >= 8; part.remove_prefix(8))
      append(100'000'000, value_of_eight(part.data()));
    std::uint64_t scale = 1;
    std::uint64_t value = 0;
    for (const char c : part) {
      scale *= 10;
      value = value * 10 + static_cast<std::uint64_t>(c - '0');
    }
    append(scale, value);
  }
  mpz_limbs_finish(x.get_mpz_t(), static_cast<mp_size_t>(size));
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
  set_digits(x.numerator, whole, fraction, written.hexadecimal ? 16 : 10);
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
