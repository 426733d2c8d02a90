// Solves A·X = B a fixed number of bits at a time. The residual is exact, stays in residues and
// never grows, so the solution can have any number of digits.
#pragma once

#include "proof/enclosure.hpp"
#include "solve/inverse.hpp"

namespace sunzi::detail {

class Lifting {
 public:
  /// `expected_bits` of the solution decide how far the inverse is refined first.
  Lifting(const Balanced& a, Inverse inverse, const RationalMatrix& b, double expected_bits);

  /// Lowers the error by at least these bits, or to zero.
  void advance(double bits);

  [[nodiscard]] const Enclosure& solution() const { return x_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] const System& system() const { return *a_dense_.system(); }
  /// The bits that the solution has, and those that are fair to compute.
  [[nodiscard]] double precision() const { return static_cast<double>(steps_ * step_bits_); }
  [[nodiscard]] double affordable() const;
  /// A nonzero entry (i, j) is at least 2^least(i, j), by Cramer's rule.
  [[nodiscard]] std::function<double(std::size_t, std::size_t)> least() const;

  /// The exact solution, if the bits so far show its fractions. An exact product checks them.
  [[nodiscard]] std::optional<RationalMatrix> reconstruct() const;

 private:
  void scale_right_side(const RationalMatrix& b);
  void step();
  void update_error();

  const Balanced& a_;
  IntegerMatrix b_;  // balanced like A, and scaled by 2^width_
  long width_ = 0;
  std::vector<long> b_shifts_;
  double norm_;
  std::size_t step_bits_ = 0;
  std::size_t steps_ = 0;
  Dense a_dense_;  // Â·2^width_
  Dense r_;
  Residues to_step_;  // −2^(step_bits_ − width_)
  Dense residual_;
  Enclosure x_;
};

}  // namespace sunzi::detail
