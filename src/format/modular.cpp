#include "format/modular.hpp"

#include <cmath>
#include <utility>

#include "kernels/moduli.hpp"

namespace sunzi::detail {

namespace {

std::vector<int> sieve() {
  std::vector<int> primes;
  std::vector<bool> composite(max_modulus);
  for (std::size_t n = 2; n < composite.size(); ++n) {
    if (composite[n]) continue;
    primes.push_back(static_cast<int>(n));
    for (std::size_t k = n * n; k < composite.size(); k += n) composite[k] = true;
  }
  return primes;
}

}  // namespace

std::span<const int> small_primes() {
  static const std::vector<int> primes = sieve();
  return primes;
}

int inverse_modulo(int x, int m) {
  // Euclid's algorithm, keeping r ≡ s·x.
  int r = (x % m + m) % m;
  int s = 1;
  int next_r = m;
  int next_s = 0;
  while (next_r != 0) {
    const int q = r / next_r;
    r = std::exchange(next_r, r - q * next_r);
    s = std::exchange(next_s, s - q * next_s);
  }
  return (s % m + m) % m;
}

int root_of_minus_one(int m) {
  for (int base = 2;; ++base) {  // half of all bases give one
    int root = 1;
    for (int exponent = m / 4, square = base; exponent > 0; exponent /= 2) {
      if (exponent % 2 != 0) root = root * square % m;
      square = square * square % m;
    }
    if (root * root % m == m - 1) return root;
  }
}

std::vector<int> cofactors_modulo(std::span<const int> factors, int m) {
  std::vector<int> products(factors.size() + 1, 1);
  for (std::size_t i = 0; i < factors.size(); ++i) products[i + 1] = products[i] * factors[i] % m;
  int later = 1;
  for (std::size_t i = factors.size(); i-- > 0;) {
    products[i] = products[i] * later % m;
    later = later * factors[i] % m;
  }
  return products;
}

double log2_of(const mpz_class& x) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, x.get_mpz_t());
  return std::log2(std::abs(mantissa)) + static_cast<double>(exponent);
}

}  // namespace sunzi::detail
