#include "proof/ball.hpp"

#include "sunzi/rational.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Writes ⌊|x|/2^unit⌋. In: it is not 0, and fits.
[[gnu::always_inline]] inline void place(const Ball& x, long unit, std::span<Word> to) {
  const std::span<const Word> from = x.mantissa();
  const long first = (unit - x.exponent) >> 6;  // the word of x under to[0]
  const auto down = static_cast<unsigned>(unit - x.exponent) % 64;
  const auto word = [&](long w) {
    return static_cast<size_t>(w) < from.size() ? from[static_cast<size_t>(w)] : 0;
  };
  Word low = word(first);
  for (size_t w = 0; w < to.size(); ++w) {
    const Word high = word(first + static_cast<long>(w) + 1);
    to[w] = low >> down | high << 1U << (63 - down);
    low = high;
  }
}

}  // namespace

Ball cut_sum(const Ball& x, const Ball& y, long unit, Packer& packer) {
  const bool has_x = x.bits != 0 && x.top() > unit;
  const bool has_y = y.bits != 0 && y.top() > unit;
  if (!has_x && !has_y) return {};
  const bool x_leads = !has_y || (has_x && x.top() >= y.top());
  const Ball& large = x_leads ? x : y;
  const Ball& small = x_leads ? y : x;
  const bool both = has_x && has_y;
  const long low = std::max(unit, both ? std::min(x.exponent, y.exponent) : large.exponent);
  const auto count = static_cast<size_t>(large.top() - low - (both ? 0 : 1)) / 64 + 1;
  const std::span sum(packer.room(count), count);
  place(large, low, sum);
  if (!both) return {sum, low, large.negative()};

  std::array<Word, 32> few;
  const Buffer<Word> many = count > few.size() ? Buffer<Word>(count) : Buffer<Word>();
  Word* const other = count > few.size() ? many.data() : few.data();
  place(small, low, {other, count});
  const auto length = static_cast<mp_size_t>(count);
  bool negative = large.negative();
  if (negative == small.negative()) {
    mpn_add_n(sum.data(), sum.data(), other, length);
  } else if (mpn_sub_n(sum.data(), sum.data(), other, length) != 0) {
    mpn_neg(sum.data(), sum.data(), length);
    negative = !negative;
  }
  return {sum, low, negative};
}

Ball ball_of(std::int64_t x, long twos, Packer& packer) {
  if (x == 0) return {};
  Word* const word = packer.room(1);
  *word = Plain(x).size;
  const int zeros = std::countr_zero(*word);
  *word >>= zeros;
  return {{word, 1}, twos + zeros, x < 0};
}

Ball ball_of(const mpz_class& x, long twos, Packer& packer) {
  const size_t count = mpz_size(x.get_mpz_t());
  if (count == 0) return {};
  Word* const words = packer.room(count);
  std::copy_n(mpz_limbs_read(x.get_mpz_t()), count, words);
  return {{words, count}, twos, sgn(x) < 0};
}

Ball ball_of_double(double x, long twos, Packer& packer) {
  int own = 0;
  const auto whole = static_cast<std::int64_t>(std::frexp(x, &own) * 0x1p53);
  return ball_of(whole, twos + own - 53, packer);
}

}  // namespace sunzi::detail
