// Linear algebra on exact input. Sunzi chooses the formats, the scaling and the working precision.
//
// Where a function takes `digits`, each entry of its result is the exact one rounded once to that
// many significant decimal digits, ties to even; docs/proofs.md has the proofs. All but cholesky,
// qr and expm take all_digits for the exact result. Work that needs more memory than there is
// throws std::length_error, and a decimal exponent beyond ±10^17 throws Overflow.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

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
  explicit NotPositiveDefinite(std::size_t pivot, bool zero = false);
  /// The index, from 0, of the first pivot that is not positive.
  [[nodiscard]] std::size_t pivot() const { return pivot_; }
  /// Whether that pivot is zero, and not negative.
  [[nodiscard]] bool is_zero() const { return zero_; }

 private:
  std::size_t pivot_;
  bool zero_;
};

/// How a result was found.
struct Report {
  /// Entries given as 0 that are only proven to be below 10^(−2·digits) of the largest.
  std::size_t unproven_zeros = 0;
  /// The last working precision, in words; empty if all was exact.
  std::string format;
  /// The attempts in balls.
  std::size_t iterations = 0;
  /// log₁₀ of an estimate of the condition number, after scaling.
  double condition = 0;
  /// log₁₀ of the proven relative error of the worst entry, before rounding; −∞ if all are exact.
  double error = -std::numeric_limits<double>::infinity();
  /// Entries rounded as ties that are only proven to be within 10^(−2·digits) of one, relatively.
  std::size_t unproven_ties = 0;
};

/// A = Q·R, both thin.
template <class M>
struct Qr {
  M q;
  M r;
};

/// Row i of L·U is row rows[i] of A.
template <class M>
struct Lu {
  std::vector<std::size_t> rows;
  M l;
  M u;
};

/// The numbers of eigenvalues of each sign.
struct Inertia {
  std::size_t positive = 0;
  std::size_t negative = 0;
  std::size_t zero = 0;
};

/// Entry (i, j) of L·D·Lᴴ is entry (order[i], order[j]) of A.
template <class M>
struct Ldl {
  std::vector<std::size_t> order;
  M l;
  M d;
  Inertia inertia;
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

/// The pseudo-inverse.
RationalMatrix pinv(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);

/// The reduced row echelon form.
RationalMatrix rref(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);

/// In columns: the solutions of A·x = 0 that set one free variable to 1, and the others to 0.
RationalMatrix nullspace(const RationalMatrix& a, std::size_t digits = 30,
                         Report* report = nullptr);

/// The coefficients of det(x·I − A) in a column, highest first.
RationalMatrix charpoly(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);

/// docs/commands.md says what makes each of these three unique. `ldl` takes any symmetric matrix.
Qr<RationalMatrix> qr(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);
Lu<RationalMatrix> lu(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);
Ldl<RationalMatrix> ldl(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);

/// The lower triangular L with L·Lᵀ = A, which must be symmetric. Throws NotPositiveDefinite.
RationalMatrix cholesky(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);

/// Throws SingularMatrix for a negative power of one.
RationalMatrix power(const RationalMatrix& a, std::int64_t exponent, std::size_t digits = 30,
                     Report* report = nullptr);

/// The matrix exponential.
RationalMatrix expm(const RationalMatrix& a, std::size_t digits = 30, Report* report = nullptr);

}  // namespace sunzi
