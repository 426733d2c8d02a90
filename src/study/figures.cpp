#include "study/figures.hpp"

#include <algorithm>
#include <cmath>

#include "format/modular.hpp"

namespace sunzi::study {

Figures::Figures(std::span<const int> moduli)
    : p(static_cast<double>(moduli.size())),
      largest(std::ranges::max(moduli)),
      q(std::floor(std::log2(std::max(largest - 1, 2.0))) + 1) {
  mpz_class range = 1;
  for (const int m : moduli) range *= m;
  n = detail::log2_of(range);
}

double Figures::estimated_digits() const { return n / std::log2(p); }

Figures natural_figures(int q) {
  const auto primes = detail::small_primes();
  return Figures({primes.begin(), std::ranges::lower_bound(primes, 1 << q)});
}

}  // namespace sunzi::study
