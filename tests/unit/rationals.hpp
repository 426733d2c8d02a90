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

/// Whole numbers, binary floats, decimals or fractions, or a mix, of a random length and spread.
/// Many mantissas are short or end in 5, which makes exact ties.
inline RationalMatrix hostile_matrix(Random& random, size_t rows, size_t columns) {
  const size_t forms = random.below(7);
  const size_t bits = std::array<size_t, 6>{3, 20, 64, 70, 300, 1500}[random.below(6)];
  const size_t spread = std::array<size_t, 4>{0, 3, 40, 400}[random.below(4)];
  const size_t zeros = std::array<size_t, 3>{0, 2, 8}[random.below(3)];
  return generate(rows, columns, [&](size_t, size_t) -> Rational {
    if (random.below(10) < zeros) return 0;
    const mpz_class x = random.integer(bits) * (random.below(2) == 0 ? 5 : 1);
    const size_t shift = random.below(spread + 1);
    const bool down = random.below(3) > 0;
    switch (forms < 4 ? forms : forms == 4 ? 2 : random.below(forms - 2)) {
      case 0:
        return from_mpq(x);
      case 1:
        return from_mpq(down ? ratio(x, mpz_class(1) << 3 * shift) : mpq_class(x << 3 * shift));
      case 2:
        return x.get_str() + (down ? "e-" : "e") + std::to_string(shift);
      default:
        return x.get_str() + "e-" + std::to_string(shift) + "/" +
               std::to_string(1 + random.below(30));
    }
  });
}

/// To that many significant decimal digits, ties to even.
inline mpq_class plain_rounding(const mpq_class& x, size_t digits) {
  if (x == 0) return x;
  const auto ten_to = [](long n) {
    mpz_class power;
    mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(n)));
    return n < 0 ? ratio(1, power) : mpq_class(power);
  };
  long top = static_cast<long>(mpz_sizeinbase(x.get_num_mpz_t(), 10) -
                               mpz_sizeinbase(x.get_den_mpz_t(), 10)) -
             2;
  while (abs(x) >= ten_to(top)) ++top;
  const mpq_class unit = ten_to(top - static_cast<long>(digits));
  return nearest(x / unit) * unit;
}

}  // namespace sunzi::test
