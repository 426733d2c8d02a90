#include "exact/packed.hpp"

#include <charconv>
#include <cmath>
#include <stdexcept>

#include "convert/decimal_words.hpp"
#include "format/modular.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The decimal places of a number below 2^bits, or one more.
long decimal_top(long bits) {
  return static_cast<long>(std::floor(static_cast<double>(bits) * 0.30102999566398120 + 1e-3)) + 1;
}

/// The two highest words at most, in a mantissa that has `below` more.
struct Leading {
  explicit Leading(std::span<const Word> words)
      : high(words.size() > 1 ? words.back() : 0),
        low(words[words.size() > 1 ? words.size() - 2 : 0]),
        below(words.first(words.size() - std::min<size_t>(words.size(), 2))) {}
  Word high;
  Word low;
  std::span<const Word> below;
};

}  // namespace

Packed packed_float(Word mantissa, bool negative, long twos) {
  if (mantissa == 0) return {};
  twos += std::countr_zero(mantissa);
  mantissa >>= std::countr_zero(mantissa);
  if (twos > 0 && twos <= std::countl_zero(mantissa)) mantissa <<= std::exchange(twos, 0);
  return Packed::short_number(Radix::two, mantissa, negative, twos);
}

Packed packed_double(double value) {
  if (!std::isfinite(value)) throw std::invalid_argument("NaN and infinity have no exact value");
  const auto bits = std::bit_cast<Word>(value);
  const auto biased = static_cast<long>(bits >> 52U & 2047U);
  const Word hidden = Word{1} << 52U;
  return packed_float(bits % hidden + (biased > 0 ? hidden : 0), value < 0,
                      std::max(biased, 1L) - 1075);
}

Extent foreign_decimal_extent(const Packed& x) {
  if (x.form() == binary_form)
    return {std::min(x.exponent, 0), decimal_top(x.exponent + static_cast<long>(x.places()))};
  const Exact& y = *x.general;
  const long below = y.has_denominator() ? static_cast<long>(bit_length(y.denominator)) - 1 : 0;
  return {endless, y.exponent + decimal_top(static_cast<long>(bit_length(y.numerator)) - below)};
}

void set_mantissa(mpz_class& to, const Packed& x) {
  const Mantissa mantissa(x, x.radix());
  const std::span<const Word> words = mantissa.words();
  if (x.radix() == Radix::ten) {
    set_decimal_words(to, words);
  } else {
    __mpz_struct view;
    mpz_set(to.get_mpz_t(),
            mpz_roinit_n(&view, words.data(), static_cast<mp_size_t>(words.size())));
  }
  if (x.negative()) mpz_neg(to.get_mpz_t(), to.get_mpz_t());
}

Exact unpacked(const Packed& x) {
  if (x.zero()) return {};
  if (x.form() == general_form) return *x.general;
  Exact y;
  set_mantissa(y.numerator, x);
  if (x.form() == binary_form) return exact_from(std::move(y.numerator), x.exponent);
  y.exponent = x.exponent;
  return y;
}

Truncated truncated(const Packed& x, long unit) {
  if (x.zero() || extent_of(x, Radix::ten).top <= unit) return {{}, !x.zero()};
  thread_local mpz_class value;
  thread_local mpz_class rest;
  const bool general = x.form() == general_form;
  general ? void(value = x.general->numerator) : set_mantissa(value, x);
  const long up = (general                    ? x.general->exponent
                   : x.form() == decimal_form ? x.exponent
                                              : 0) -
                  unit;
  const long twos = x.form() == binary_form ? x.exponent : 0;
  if (up > 0) value *= power_of_ten(static_cast<size_t>(up));
  if (twos > 0) value <<= static_cast<mp_bitcnt_t>(twos);

  mpz_ptr z = value.get_mpz_t();
  bool inexact = twos < 0 && mpz_scan1(z, 0) < static_cast<mp_bitcnt_t>(-twos);
  if (twos < 0) mpz_tdiv_q_2exp(z, z, static_cast<mp_bitcnt_t>(-twos));
  const auto divide = [&](const mpz_class& divisor) {
    mpz_tdiv_qr(z, rest.get_mpz_t(), z, divisor.get_mpz_t());
    inexact = inexact || sgn(rest) != 0;
  };
  if (up < 0) divide(power_of_ten(static_cast<size_t>(-up)));
  if (general && x.general->has_denominator()) divide(x.general->denominator);
  return {decimal_words_of(value), inexact};
}

double bits_of(const Exact& x) {
  return log2_of(x.numerator) - (x.has_denominator() ? log2_of(x.denominator) : 0) +
         static_cast<double>(x.exponent) * std::log2(10.0);
}

double bits_of(const Packed& x) {
  if (x.zero()) return -HUGE_VAL;
  if (x.form() == general_form) return bits_of(*x.general);
  const Mantissa mantissa(x, x.radix());
  const Leading top(mantissa.words());
  const bool decimal = x.radix() == Radix::ten;
  const double leading =
      static_cast<double>(top.high) * (decimal ? 1e16 : 0x1p64) + static_cast<double>(top.low);
  const long places = x.exponent + static_cast<long>(top.below.size() * word_places(x.radix()));
  return std::log2(leading) + static_cast<double>(places) * (decimal ? std::log2(10.0) : 1);
}

double to_double(const Packed& x) {
  if (x.zero()) return 0;
  if (x.form() == general_form) return to_double(*x.general);
  const long place = x.exponent + static_cast<long>(x.places());
  if (std::abs(place) > (x.radix() == Radix::ten ? 300 : 1000)) return to_double(unpacked(x));
  const Mantissa mantissa(x, x.radix());
  const Leading top(mantissa.words());
  const auto below = static_cast<long>(top.below.size() * word_places(x.radix()));
  if (x.radix() == Radix::two) {  // the leading 64 bits, and a last one for any that follow
    const bool more = std::ranges::any_of(top.below, [](Word word) { return word != 0; });
    const int shift = 64 - std::countl_zero(top.high);
    const __uint128_t both = __uint128_t{top.high} << 64U | top.low;
    const auto kept = static_cast<Word>(both >> shift);
    const Word sticky = more || __uint128_t{kept} << shift != both ? 1 : 0;
    return x.sign() * std::scalbln(static_cast<double>(kept | sticky), x.exponent + below + shift);
  }
  // It lies between its leading digits and the next such number, which seldom round apart.
  const Word third = top.below.empty() ? 0 : top.below.back();
  const auto nearest = [&](Word last) {
    std::array<char, 16 * written_words> text{};
    kernels().write_words(std::array<Word, written_words>{top.high, top.low, last}.data(), 3,
                          text.data());
    text[48] = 'e';
    char* const end = std::to_chars(&text[49], &text.back(), x.exponent + below - 16).ptr;
    double value = 0;
    std::from_chars(text.data(), end, value);
    return value;
  };
  const double value = nearest(third);
  if (top.below.size() > 1 && (third + 1 == word_tens[16] || nearest(third + 1) != value))
    return to_double(unpacked(x));
  return x.sign() * value;
}

bool operator==(const Packed& a, const Packed& b) {
  if (a.sign() != b.sign()) return false;
  if (a.form() != b.form() || a.form() == general_form || a.exponent != b.exponent) {
    const Extent x = extent_of(a, Radix::ten);
    return std::abs(x.top - extent_of(b, Radix::ten).top) <= 3 && unpacked(a) == unpacked(b);
  }
  return std::ranges::equal(Mantissa(a, a.radix()).words(), Mantissa(b, b.radix()).words());
}

}  // namespace sunzi::detail
