// Values with a bound on their error, so that calc knows when its format is wide enough.
#pragma once

#include <span>
#include <stdexcept>

#include "calc/parser.hpp"
#include "sunzi/number.hpp"

namespace sunzi::detail::calc {

/// The true value is within 2^radius of `middle`. The radius of an exact one is −∞.
struct Ball {
  Fixed middle;
  double radius;
};

/// The format is too coarse to go on.
class Undecided : public std::runtime_error {
 public:
  Undecided() : std::runtime_error("this needs more precision than the widest format has") {}
};

class BallArithmetic {
 public:
  /// In the last format, a value within 2^tolerance of a point that changes the outcome, such as 0
  /// for a comparison, is taken to be that point. Earlier formats have the tolerance −∞.
  BallArithmetic(const Format& format, double tolerance);

  Ball operate(const Node& node, std::span<const Ball> operands);

  /// The middle, if its first `digits` decimal digits are within 0.501 of a unit of the true ones.
  Fixed resolve(Ball x, std::size_t digits);

  /// The largest radius of a value that was taken to be such a point; −∞ if none was.
  [[nodiscard]] double assumed() const { return assumed_; }

 private:
  /// Makes x the point if it is too close to tell. Returns whether x is the point then.
  bool settle(Ball& x, const Fixed& point);
  void settle_order(Ball& a, Ball& b);
  void settle_operands(Op op, std::vector<Ball>& x);
  [[nodiscard]] double radius_of(const Node& node, std::span<const Ball> x,
                                 const Fixed& result) const;
  [[nodiscard]] double power_radius(const Ball& x, const Ball& y, const Fixed& result) const;
  Ball divide_with_remainder(const Node& node, std::span<const Ball> x);

  Format format_;
  double unit_;  // log₂(1/F)
  double tolerance_;
  double assumed_;
};

}  // namespace sunzi::detail::calc
