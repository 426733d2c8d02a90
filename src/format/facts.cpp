#include "format/facts.hpp"

#include <algorithm>
#include <bit>

namespace sunzi::detail {

Facts::Facts(const System& system)
    : largest_modulus(std::ranges::max(system.all()->list())),
      digit_bits(std::bit_width(static_cast<unsigned>(largest_modulus - 1))),
      range_bits(system.all()->bits()),
      binary_digits(ceil_div(mpz_sizeinbase(mpz_class(system.all()->range() - 1).get_mpz_t(), 2),
                             digit_bits)),
      efficiency(100 * range_bits / static_cast<double>(system.digits() * digit_bits)),
      exact_denominators(1) {
  for (const int m : system.fraction()->list()) {
    int divisors = 0;
    for (int d = 1; d <= m; ++d) divisors += m % d == 0 ? 1 : 0;
    exact_denominators *= divisors;
  }
  exact_denominators -= 1;
}

}  // namespace sunzi::detail
