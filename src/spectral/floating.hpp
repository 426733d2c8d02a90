// A single complex number in floating point, for the roots of polynomials.
#pragma once

#include "modular/polynomials.hpp"
#include "proof/balls.hpp"

namespace sunzi::detail {

/// (real + i·imag)·2^twos. Each operation errs by 2^(3 − bits) of its result, or of its larger
/// term.
struct Floating {
  Floating() = default;
  Floating(const Gaussian& x, long bits) : real(x.real), imag(x.imag) { cut(bits); }
  /// size·e^(i·angle)
  Floating(double log_size, double angle);

  [[nodiscard]] bool zero() const { return sgn(real) == 0 && sgn(imag) == 0; }
  /// The size from above and from below.
  [[nodiscard]] Bound most() const { return size(1 + 0x1p-48); }
  [[nodiscard]] Bound least() const { return size(1 - 0x1p-48); }
  /// As a 1×1 matrix.
  [[nodiscard]] Balls ball(Bound radius) const;

  void add(const Floating& y, long bits, int sign = 1);
  void multiply(const Floating& y, long bits);
  /// In: not 0.
  void invert(long bits);
  void cut(long bits);

  mpz_class real;
  mpz_class imag;
  long twos = 0;

 private:
  [[nodiscard]] long length() const {
    return static_cast<long>(std::max(bit_length(real), bit_length(imag)));
  }
  [[nodiscard]] Bound size(double factor) const;
};

}  // namespace sunzi::detail
