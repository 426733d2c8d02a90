// Matrices of GMP fractions, as the oracle for exact linear algebra.
#pragma once

#include "oracle.hpp"

namespace sunzi::test {

inline RationalMatrix generate(size_t rows, size_t columns,
                               const std::function<Rational(size_t, size_t)>& entry) {
  RationalMatrix a(rows, columns);
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < columns; ++j) a.set(i, j, entry(i, j));
  }
  return a;
}

inline RationalMatrix plain_product(const RationalMatrix& a, const RationalMatrix& b) {
  return generate(a.rows(), b.columns(), [&](size_t i, size_t j) {
    mpq_class sum;
    for (size_t k = 0; k < a.columns(); ++k) sum += to_mpq(a(i, k)) * to_mpq(b(k, j));
    return from_mpq(sum);
  });
}

/// Zeros, decimals and fractions, with exponents up to ±spread.
inline RationalMatrix random_rationals(Random& random, size_t rows, size_t columns, size_t spread) {
  return generate(rows, columns, [&](size_t, size_t) -> Rational {
    if (random.below(6) == 0) return 0;
    std::string text = random.integer(100).get_str();
    text += "e" + random.between(-mpz_class(spread), spread).get_str();
    return random.below(3) == 0 ? text + "/" + std::to_string(1 + random.below(999)) : text;
  });
}

}  // namespace sunzi::test
