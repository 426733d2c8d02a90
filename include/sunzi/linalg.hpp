// Linear algebra on exact input. Sunzi chooses the formats, the scaling and the working precision.
//
// Where a function takes `digits`, each entry of its result, printed to that many significant
// digits, is within 0.501 of a unit in the last one. That is proven by a bound; docs/proofs.md has
// the proofs. Entries carry a few guard digits. Past the widest format, std::length_error is
// thrown.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <stdexcept>
#include <string>

#include "sunzi/rational.hpp"

namespace sunzi {

/// An exact verdict.
class SingularMatrix : public std::domain_error {
 public:
  SingularMatrix(std::size_t rank, std::size_t order);
  [[nodiscard]] std::size_t rank() const { return rank_; }

 private:
  std::size_t rank_;
};

/// An exact verdict.
class NotPositiveDefinite : public std::domain_error {
 public:
  explicit NotPositiveDefinite(std::size_t pivot);
  /// The index, from 0, of the first pivot that is not positive.
  [[nodiscard]] std::size_t pivot() const { return pivot_; }

 private:
  std::size_t pivot_;
};

/// How a result was found.
struct Report {
  /// Entries given as 0 that are only proven to be below 10^(−2·digits) of the largest.
  std::size_t unproven_zeros = 0;
  /// The last working format, in words.
  std::string format;
  /// Refinement steps, factorisations or matrix products.
  std::size_t iterations = 0;
  /// log₁₀ of an estimate of the condition number, after scaling.
  double condition = 0;
  /// log₁₀ of the proven relative error of the worst entry, before rounding; −∞ if all are exact.
  double error = -std::numeric_limits<double>::infinity();
};

/// The exact product; it is rounded when it is printed.
RationalMatrix matmul(const RationalMatrix& a, const RationalMatrix& b);

/// The exact product of one or more factors, associated in the cheapest order.
RationalMatrix matmul(std::span<const RationalMatrix> factors);

/// X with A·X = B. Throws SingularMatrix.
RationalMatrix solve(const RationalMatrix& a, const RationalMatrix& b, std::size_t digits = 30,
                     Report* report = nullptr);

/// Throws SingularMatrix.
RationalMatrix inv(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);

/// 0 exactly if A is singular.
Rational det(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);

/// Exact.
std::size_t rank(const RationalMatrix& a, Report* report = nullptr);

/// The X of least norm among those that minimise ‖A·X − B‖₂.
RationalMatrix lstsq(const RationalMatrix& a, const RationalMatrix& b, std::size_t digits = 30,
                     Report* report = nullptr);

/// The lower triangular L with L·Lᵀ = A, which must be symmetric. Throws NotPositiveDefinite.
RationalMatrix cholesky(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);

/// Throws SingularMatrix for a negative power of one.
RationalMatrix power(const RationalMatrix& a, std::int64_t exponent, std::size_t digits = 30,
                     Report* report = nullptr);

/// The matrix exponential.
RationalMatrix expm(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);

}  // namespace sunzi
