#include "proof/cut.hpp"

#include "convert/decimal_words.hpp"
#include "proof/fives.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The integer times 2^twos·10^tens, which is off by `cuts` relative errors of 2^−(bits + 3).
struct Leading {
  mpz_class& integer;
  long twos = 0;
  long tens = 0;
  int cuts = 0;

  void cut_to(long bits) {
    const long extra = static_cast<long>(bit_length(integer)) - bits - 4;
    if (extra <= 0) return;
    mpz_ptr z = integer.get_mpz_t();
    if (cuts > 0 || mpz_scan1(z, 0) < static_cast<mp_bitcnt_t>(extra)) ++cuts;
    mpz_tdiv_q_2exp(z, z, static_cast<mp_bitcnt_t>(extra));
    twos += extra;
  }
};

void set_decimal(Leading& x, const Packed& from, long bits) {
  const Mantissa mantissa(from, Radix::ten);
  const size_t kept = std::min(mantissa.words().size(), static_cast<size_t>(bits + 3) / 53 + 2);
  set_decimal_words(x.integer, mantissa.words().last(kept));
  if (from.negative()) mpz_neg(x.integer.get_mpz_t(), x.integer.get_mpz_t());
  x.tens = from.exponent + 16 * static_cast<long>(mantissa.words().size() - kept);
  x.cuts = kept < mantissa.words().size() ? 1 : 0;
}

void set_general(Leading& x, const Exact& from, long bits) {
  x.integer = from.numerator;
  x.tens = from.exponent;
  x.cut_to(bits);
  if (!from.has_denominator()) return;
  thread_local mpz_class bottom;
  bottom = from.denominator;
  Leading divisor{bottom};
  divisor.cut_to(bits);
  const long shift = bits + 4 + static_cast<long>(bit_length(bottom) - bit_length(x.integer));
  x.integer <<= static_cast<mp_bitcnt_t>(shift);
  x.integer /= bottom;
  x.twos -= shift + divisor.twos;
  x.cuts += divisor.cuts + 1;
}

Ball cut_number(const Packed& from, long bits, Packer& packer) {
  if (from.is_in(Radix::two)) {
    const Ball x(from);
    const long dropped = (x.bits - bits) / 64 - 1;
    if (dropped <= 0) return x;
    const long unit = x.exponent + 64 * dropped;
    return Ball(x.mantissa().subspan(static_cast<size_t>(dropped)), unit, x.negative())
        .within(Bound::power(unit));
  }
  thread_local mpz_class integer;
  Leading x{integer};
  from.form() == general_form ? set_general(x, *from.general, bits) : set_decimal(x, from, bits);
  if (std::abs(x.tens) > most_result_tens + 1'000'000) throw_beyond_exponents();
  if (x.tens != 0) {
    const PowerOfFive& five = power_of_five(x.tens, bits + 3);
    integer *= five.mantissa;
    x.twos += five.twos + x.tens;
    x.cuts += five.exact ? 0 : 1;
  }
  x.cut_to(bits);
  const Ball ball = ball_of(integer, x.twos, packer);
  return ball.within(ball.size() * Bound(x.cuts * 1.125, -bits - 3));
}

}  // namespace

Balls cut_to_balls(const Exacts& a, long bits) {
  return generated(a.rows(), a.columns(), a.parts(), bits, [&](size_t i, size_t c, Packer& packer) {
    return cut_number(a.cell(i, c), bits, packer);
  });
}

Exacts exact_middles(const Balls& a) {
  return Exacts::of_parts(a.parts, [&](size_t p) {
    return packed_in_threads(a.rows, a.columns, tuning::header_work, [&](size_t e, Packer& packer) {
      const Ball& x = a[e * a.parts + p];
      return packer.pack(Radix::two, x.mantissa(), x.negative(), x.exponent);
    });
  });
}

}  // namespace sunzi::detail
