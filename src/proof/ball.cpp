#include "proof/ball.hpp"

#include "sunzi/rational.hpp"

namespace sunzi::detail {
using std::size_t;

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
