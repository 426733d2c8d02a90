// Seeded data that is the same on every platform, which the standard's distributions are not.
#pragma once

#include <gmpxx.h>

#include <random>

namespace sunzi::study {

class Random {
 public:
  explicit Random(std::uint32_t seed) : engine_(seed) {}

  /// Uniform in [0, limit), to within 2^−32.
  mpz_class below(const mpz_class& limit) {
    mpz_class x;
    for (std::size_t bits = 0; bits < mpz_sizeinbase(limit.get_mpz_t(), 2) + 32; bits += 32)
      x = (x << 32) + static_cast<unsigned long>(engine_());
    return x % limit;
  }

  /// A multiple of 1/denominator, uniform in [−1, 1].
  mpq_class fraction(const mpz_class& denominator) {
    return mpq_class(below(2 * denominator + 1) - denominator) / denominator;
  }

 private:
  std::mt19937 engine_;
};

}  // namespace sunzi::study
