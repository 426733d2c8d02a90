// Pollard's rho on residue integers: example_rho [N]. An array runs many walks x ← x² + c at once.
#include <cstddef>
#include <iostream>
#include <string>
#include <sunzi/sunzi.hpp>

namespace {

using sunzi::Integer;
using Walks = sunzi::Array<Integer>;

/// A proper factor of n; 1 if every walk closes its cycle without one, as it does for a prime.
Integer find_factor(const Integer& n) {
  constexpr std::size_t count = 32;
  Walks c(n.format(), count);
  for (std::size_t i = 0; i < count; ++i) c.set(i, i + 1);
  const auto next = [&](const Walks& x) { return (x * x + c) % n; };

  Walks slow = c;
  Walks fast = next(c);
  Walks product = 0 * c + 1;
  // One gcd serves a batch of steps. Batches start short, so that small factors are told apart.
  for (int batch = 1;; batch = std::min(batch + 1, 64)) {
    for (int step = 0; step < batch; ++step) {
      product = product * (fast - slow) % n;
      slow = next(slow);
      fast = next(next(fast));
    }
    const Walks divisors = gcd(product, n);
    for (std::size_t i = 0; i < count; ++i) {
      if (divisors[i] != 1 && divisors[i] != n) return divisors[i];
    }
    if (product == 0 * c) return {n.format(), 1};
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const std::string text = argc > 1 ? argv[1] : "18446744073709551617";  // 2^64 + 1
  const Integer n(sunzi::Format::bits(7 * text.size() + 16, 0), text);   // room for n²
  if (n < 2) throw std::invalid_argument("give a whole number above 1");
  const Integer factor = find_factor(n);
  std::cout << n << " = " << min(factor, n / factor) << " * " << max(factor, n / factor) << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
