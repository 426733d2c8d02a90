// Where the products of a power are computed: in this process, or on a cluster.
#pragma once

#include <memory>

#include "convert/integers.hpp"
#include "exact/scaling.hpp"
#include "matrix/dense.hpp"
#include "sunzi/linalg.hpp"

namespace sunzi::detail {

/// A square matrix of fractions in residues.
class Square {
 public:
  Square(SystemPtr format, std::size_t side) : system(std::move(format)), order(side) {}
  Square(const Square&) = delete;
  Square& operator=(const Square&) = delete;
  virtual ~Square() = default;

  /// Each entry is rounded once. In: the same engine, and product sums that are in range.
  [[nodiscard]] virtual std::shared_ptr<Square> times(const Square& other) const = 0;
  /// An upper bound on log₂ of the largest entry.
  [[nodiscard]] virtual double largest_bits() const = 0;
  /// Multiplies by 2^twos. In: the result is in range.
  virtual void double_up(std::size_t twos) = 0;
  /// The integers X.
  [[nodiscard]] virtual IntegerMatrix integers() const = 0;

  const SystemPtr system;
  const std::size_t order;
};

std::shared_ptr<Square> local_square(Dense entries);

/// As it stands, it computes in this process.
class PowerEngine {
 public:
  PowerEngine() = default;
  PowerEngine(const PowerEngine&) = delete;
  PowerEngine& operator=(const PowerEngine&) = delete;
  virtual ~PowerEngine() = default;

  virtual RationalMatrix exact_product(const RationalMatrix& a, const RationalMatrix& b);
  /// From its integers X, row by row.
  virtual std::shared_ptr<Square> square(const SystemPtr& system, std::size_t order,
                                         const IntegerSource& source);
  /// The share of each square that this process holds.
  [[nodiscard]] virtual double share() const { return 1; }
};

RationalMatrix power_on(PowerEngine& engine, const RationalMatrix& a, std::int64_t exponent,
                        std::size_t digits, Report* report);

}  // namespace sunzi::detail
