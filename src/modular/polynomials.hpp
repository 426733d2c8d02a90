// Polynomials with Gaussian integers for coefficients, each up to a factor: their common divisors,
// by Euclid's algorithm modulo primes and an exact division that confirms it.
#pragma once

#include "exact/exacts.hpp"

namespace sunzi::detail {

struct Gaussian {
  mpz_class real;
  mpz_class imag{};

  [[nodiscard]] bool zero() const { return sgn(real) == 0 && sgn(imag) == 0; }
  bool operator==(const Gaussian&) const = default;
};

class Polynomial {
 public:
  /// Lowest first. In: not all zero.
  explicit Polynomial(std::vector<Gaussian> coefficients);
  /// From a row or a column, highest first. In: not all zero.
  static Polynomial of(const Exacts& coefficients);

  [[nodiscard]] std::size_t degree() const { return c_.size() - 1; }
  /// Lowest first. The last is a positive integer, and no integer divides all.
  [[nodiscard]] const std::vector<Gaussian>& coefficients() const { return c_; }
  [[nodiscard]] bool is_real() const;
  bool operator==(const Polynomial&) const = default;

  /// The one whose roots are the mirror images of these in the line on which that part is t.
  [[nodiscard]] Polynomial mirrored(std::size_t part, const Exact& t) const;
  /// Nothing unless it divides this.
  [[nodiscard]] std::optional<Polynomial> over(const Polynomial& divisor) const;

 private:
  std::vector<Gaussian> c_;
};

Polynomial common_divisor(const Polynomial& a, const Polynomial& b);

/// The kth has once each root that p has more than k times.
std::vector<Polynomial> repeated_roots(const Polynomial& p);

}  // namespace sunzi::detail
