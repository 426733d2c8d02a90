// GMP's and MPFR's numbers, through the structures that their headers publish. MPFR is not linked.
// view.hpp says what each such type supplies.
#pragma once

#include <limits>

#include "foreign/view.hpp"

namespace sunzi::detail {

inline std::span<const Word> limbs_of(const mp_limb_t* words, int signed_size) {
  return {words, static_cast<std::size_t>(std::abs(signed_size))};
}

/// sign·0.words·2^exponent, whose first bit is 1.
struct MpfrNumber {
  struct Fields {
    long precision;
    int sign;
    long exponent;
    Word* words;

    [[nodiscard]] std::span<Word> mantissa() const {
      return {words, static_cast<std::size_t>(precision + 63) / 64};
    }
  };
  static constexpr std::size_t size = sizeof(Fields);
  /// The exponents that stand for them.
  static constexpr long zero = std::numeric_limits<long>::min() + 1;
  static constexpr long not_a_number = zero + 1;
  static constexpr long infinity = zero + 2;

  static const Fields& fields(const std::byte* at) {
    const Fields& x = *reinterpret_cast<const Fields*>(at);
    if (x.precision < 1 || x.words == nullptr)
      throw std::invalid_argument("an mpfr_t has not been initialised");
    return x;
  }
  static Target target(const std::byte* at) { return Target::binary(fields(at).precision); }

  static double special(const std::byte* at) {
    const Fields& x = fields(at);
    return x.exponent == not_a_number ? std::numeric_limits<double>::quiet_NaN()
           : x.exponent == infinity   ? x.sign * HUGE_VAL
                                      : 0;
  }

  static Packed read(const std::byte* at, Packer& packer) {
    const Fields& x = fields(at);
    if (x.exponent == zero) return {};
    require_moderate(x.exponent);
    return packed_odd(
        Dyadic::trimmed(x.mantissa(), x.exponent - 64 * std::ssize(x.mantissa()), x.sign < 0),
        packer);
  }

  static void write(std::byte* at, const Packed& value) {
    const Dyadic x = Dyadic::of(value);
    Fields& to = *reinterpret_cast<Fields*>(at);
    to.sign = x.negative ? -1 : 1;
    to.exponent = zero;
    if (x.zero()) return;
    WordRoom room;
    const Dyadic y = nearest_multiple(x, x.top() - to.precision, room);
    to.exponent = y.top();
    y.fill(to.mantissa(), y.top() - 64 * std::ssize(to.mantissa()));
  }

  static void write_special(std::byte* at, double x) {
    Fields& to = *reinterpret_cast<Fields*>(at);
    to.sign = x < 0 ? -1 : 1;
    to.exponent = std::isnan(x) ? not_a_number : infinity;
  }
};

struct FiniteNumber {
  static double special(const std::byte* /*at*/) { return 0; }
  static void write_special(std::byte* /*at*/, double /*x*/) { throw NotFinite(); }
};

/// 0.words·2^(64·exponent)
struct MpfNumber : FiniteNumber {
  static constexpr std::size_t size = sizeof(__mpf_struct);

  static mpf_srcptr fields(const std::byte* at) {
    const auto* const x = reinterpret_cast<mpf_srcptr>(at);
    if (x->_mp_prec < 2 || x->_mp_d == nullptr)
      throw std::invalid_argument("an mpf_t has not been initialised");
    return x;
  }
  static Target target(const std::byte* at) {
    return Target::binary(static_cast<long>(mpf_get_prec(fields(at))));
  }

  static Packed read(const std::byte* at, Packer& packer) {
    const mpf_srcptr x = fields(at);
    require_moderate(64 * std::clamp(x->_mp_exp, -most_packed_exponent, most_packed_exponent));
    return packed_odd({limbs_of(x->_mp_d, x->_mp_size), 64 * (x->_mp_exp - std::abs(x->_mp_size)),
                       x->_mp_size < 0},
                      packer);
  }

  static void write(std::byte* at, const Packed& value) {
    const Dyadic x = Dyadic::of(value);
    auto* const to = reinterpret_cast<mpf_ptr>(at);
    to->_mp_size = 0;
    to->_mp_exp = 0;
    if (x.zero()) return;
    WordRoom room;
    const Dyadic y = nearest_multiple(x, x.top() - static_cast<long>(mpf_get_prec(to)), room);
    to->_mp_exp = (y.top() + 63) >> 6;
    const long count = to->_mp_exp - (y.low() >> 6);
    y.fill({to->_mp_d, static_cast<std::size_t>(count)}, 64 * (to->_mp_exp - count));
    to->_mp_size = static_cast<int>(y.negative ? -count : count);
  }
};

struct MpzNumber : FiniteNumber {
  static constexpr std::size_t size = sizeof(__mpz_struct);

  static Target target(const std::byte* /*at*/) { return Target::binary(integer_precision, 0); }

  static Packed read(const std::byte* at, Packer& packer) {
    const auto* const x = reinterpret_cast<mpz_srcptr>(at);
    return packed_odd({limbs_of(x->_mp_d, x->_mp_size), 0, x->_mp_size < 0}, packer);
  }

  static void write(std::byte* at, const Packed& value) {
    const Dyadic x = Dyadic::of(value);
    auto* const to = reinterpret_cast<mpz_ptr>(at);
    WordRoom room;
    const Dyadic y = nearest_multiple(x, 0, room);
    if (y.zero()) return mpz_set_ui(to, 0);
    const long count = (y.top() + 63) / 64;
    y.fill({mpz_limbs_write(to, count), static_cast<std::size_t>(count)}, 0);
    mpz_limbs_finish(to, y.negative ? -count : count);
  }
};

}  // namespace sunzi::detail
