// Single real balls and their elementary functions, as 1×1 matrices: every product is in residues.
#pragma once

#include <stdexcept>

#include "proof/balls.hpp"

namespace sunzi::detail {

/// The precision is too low to go on.
class Imprecise : public std::runtime_error {
 public:
  Imprecise() : std::runtime_error("the working precision is too low") {}
};

/// Results have the larger precision of their operands.
struct Real {
  Real(Balls value, long precision) : matrix(std::move(value)), bits(precision) {}
  Real(double value, long precision = 0) : Real(single_ball(value), precision) {}

  [[nodiscard]] const Ball& ball() const { return matrix[0]; }
  [[nodiscard]] Real at(long precision) const { return {matrix, precision}; }
  [[nodiscard]] Real scaled(long twos) const { return {detail::scaled(matrix, twos), bits}; }
  [[nodiscard]] Real widened(Bound more) const { return {detail::widened(matrix, more), bits}; }
  [[nodiscard]] Real middle() const { return {middles(matrix), bits}; }
  /// The integer nearest to the middle.
  [[nodiscard]] mpz_class nearest() const;

  Balls matrix;
  long bits;
};

Real real_of(const mpz_class& x, long bits);

Real operator-(const Real& x);
Real operator+(const Real& x, const Real& y);
Real operator-(const Real& x, const Real& y);
Real operator*(const Real& x, const Real& y);

/// These throw Imprecise unless all of the ball is inside the domain, and narrow enough.
Real operator/(const Real& x, const Real& y);
Real sqrt(const Real& x);
Real exp(const Real& x);
Real log(const Real& x);
Real atan(const Real& x);
/// (cos x, sin x) and (cosh x, sinh x)
std::pair<Real, Real> circular(const Real& x);
std::pair<Real, Real> hyperbolic(const Real& x);
Real pi_to(long bits);

}  // namespace sunzi::detail
