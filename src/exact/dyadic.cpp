#include "exact/dyadic.hpp"

#include "sunzi/error.hpp"

namespace sunzi::detail {
namespace {

/// ⌊|x|/2^unit⌋, with a bit to spare.
std::span<Word> multiples_in(Dyadic x, long unit, WordRoom& room) {
  room.resize(static_cast<std::size_t>(std::max(x.top() - unit, 0L)) / 64 + 1);
  x.fill(room, unit);
  return {room.data(), room.size()};
}

/// |x| as a quotient of integers, times a power of four so that it has at least these bits.
struct LongQuotient {
  LongQuotient(const Exact& x, long bits) {
    mpz_class top = abs(x.numerator);
    mpz_class bottom = x.has_denominator() ? x.denominator : 1;
    (x.exponent > 0 ? top : bottom) *= power_of_ten(static_cast<std::size_t>(std::abs(x.exponent)));
    fours = (bits + static_cast<long>(bit_length(bottom) - bit_length(top))) / 2 + 1;
    (fours > 0 ? top : bottom) <<= static_cast<mp_bitcnt_t>(2 * std::abs(fours));
    mpz_tdiv_qr(whole.get_mpz_t(), top.get_mpz_t(), top.get_mpz_t(), bottom.get_mpz_t());
    inexact = sgn(top) != 0;
  }

  mpz_class whole;
  long fours;
  bool inexact;
};

Dyadic with_last_bit(mpz_class& x, bool bit, long twos, bool negative) {
  x = 2 * x + (bit ? 1 : 0);
  return {{mpz_limbs_read(x.get_mpz_t()), mpz_size(x.get_mpz_t())}, twos - 1, negative};
}

Packed power_of_two(long twos, bool negative) {
  return Packed::of(binary_form, 1, negative, twos, 1);
}

}  // namespace

Dyadic nearest_multiple(Dyadic x, long unit, WordRoom& room) {
  if (x.zero() || x.twos >= unit) return x;
  const std::span<Word> words = multiples_in(x, unit, room);
  Word carry = x.from(unit - 1) & (words[0] | Word{x.low() < unit - 1}) & 1U;
  for (Word& word : words) carry = __builtin_add_overflow(word, carry, &word) ? 1 : 0;
  return Dyadic::trimmed(words, unit, x.negative);
}

Dyadic tie_beside(Dyadic x, long unit, WordRoom& room) {
  const std::span<Word> words = multiples_in(x, unit - 1, room);
  words[0] |= 1U;
  return Dyadic::trimmed(words, unit - 1, x.negative);
}

bool is_clear_of_ties(Dyadic x, long unit, long error) {
  // Near a tie, the bits after the unit are 1000… or 0111…
  const Word near = (x.from(unit - 1) & 1U) - 1;
  for (long end = unit - 1; end > error; end -= 64) {
    if ((x.from(end - 64) ^ near) >> std::max(error - (end - 64), 0L) != 0) return true;
    if (end <= x.twos) break;
  }
  return false;
}

Packed packed_odd(Dyadic x, Packer& packer) {
  if (x.zero()) return {};
  const long low = x.low();
  const auto places = static_cast<std::size_t>(x.top() - low);
  if (std::abs(x.top()) >= most_packed_exponent || std::abs(low) > most_packed_exponent)
    throw Overflow("a binary exponent is beyond ±2^30");
  if (places > most_packed_places) throw Overflow("a number has over 2^28 bits");
  if (places <= 64) return Packed::of(binary_form, places, x.negative, low, x.from(low));
  const std::span to(packer.room((places + 63) / 64), (places + 63) / 64);
  x.fill(to, low);
  return Packed::at(Radix::two, places, x.negative, low, to.data());
}

Packed round_bits(Dyadic x, const Target& format, Packer& packer) {
  if (x.zero()) return {};
  if (x.top() > format.most) return power_of_two(format.most, x.negative);
  WordRoom room;
  const Dyadic y = nearest_multiple(x, format.unit(x.top()), room);
  return y.zero() ? power_of_two(format.least - 2, x.negative) : packed_odd(y, packer);
}

Dyadic leading_bits(const Packed& x, long bits, mpz_class& room) {
  LongQuotient quotient(unpacked(x), bits);
  room = std::move(quotient.whole);
  return with_last_bit(room, quotient.inexact, -2 * quotient.fours, x.negative());
}

Packed round_bits(const Packed& x, const Target& format, Packer& packer) {
  if (x.is_in(Radix::two)) return round_bits(Dyadic::of(x), format, packer);
  mpz_class room;
  return round_bits(leading_bits(x, format.bits + 2, room), format, packer);
}

Packed round_root(const Exact& square, bool negative, const Target& format, Packer& packer) {
  if (square.zero()) return {};
  const LongQuotient quotient(square, 2 * format.bits + 6);
  mpz_class root = sqrt(quotient.whole);
  const bool inexact = quotient.inexact || root * root != quotient.whole;
  return round_bits(with_last_bit(root, inexact, -quotient.fours, negative), format, packer);
}

Packed sum_for_rounding(Packed x, Packed y, const Target& format, Packer& packer) {
  if (x.zero() || y.zero()) return packer.copy(x.zero() ? y : x);
  if (extent_of(x, Radix::two).top < extent_of(y, Radix::two).top) std::swap(x, y);
  // x and the ties near it are multiples of 2^grain, so a smaller y only tells a direction.
  const Extent large = extent_of(x, Radix::two);
  const long grain = std::min(large.low, large.top - format.bits - 2);
  if (extent_of(y, Radix::two).top < grain) y = power_of_two(grain - 1, y.negative());
  return packer.sum(x, y);
}

}  // namespace sunzi::detail
