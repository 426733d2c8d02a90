#include "operands.hpp"

#include "convert/integers.hpp"
#include "suites.hpp"

namespace sunzi::bench {

Integers random_integers(std::size_t count, std::size_t bits, unsigned long seed) {
  gmp_randclass random(gmp_randinit_mt);
  random.seed(seed);
  Integers values(count);
  for (mpz_class& x : values) {
    x = random.get_z_bits(bits);
    if (random.get_z_bits(1) == 0) x = -x;
  }
  return values;
}

Matrix random_matrix(std::size_t n, std::size_t bits, unsigned long seed) {
  const Integers pool = random_integers(1009, bits, seed);
  const Format format = Format::bits(16, bits);
  detail::Residues units = detail::forward_integers(
      detail::Access::system(format), n * n,
      [&](std::size_t e, mpz_class&) -> const mpz_class& { return pool[e % pool.size()]; });
  return {detail::wrap<Array<Fixed>>({std::move(units)}), n, n};
}

}  // namespace sunzi::bench
