// An exact matrix [A B] with its lines multiplied, ready to be taken modulo any primes. A long
// integer is never formed: denominators and large exponents are applied in the lanes.
#pragma once

#include <map>

#include "modular/lane_matrix.hpp"
#include "modular/multipliers.hpp"
#include "proof/bound.hpp"

namespace sunzi::detail {

class IntegerForm {
 public:
  IntegerForm(const Exacts& a, const Exacts& b, Multipliers multipliers);
  /// With the multipliers that make integers.
  explicit IntegerForm(const Exacts& a, const Exacts& b = {})
      : IntegerForm(a, b, Multipliers(a, b)) {}
  /// Of the matrix as it is.
  static IntegerForm plain(const Exacts& a) { return {a, {}, {a.rows(), a.columns()}}; }

  [[nodiscard]] LaneMatrix image(Primes& primes) const;

  [[nodiscard]] std::size_t parts() const { return parts_; }
  [[nodiscard]] std::size_t entries() const { return lines.rows.size() * lines.columns.size(); }
  /// What an image costs for each prime, in terms.
  [[nodiscard]] double terms() const;
  /// A range of these bits holds each minor up to that order, with at most one column from B, by
  /// Hadamard's bound.
  [[nodiscard]] double minor_bits(std::size_t order) const;
  /// The length of the row of A.
  [[nodiscard]] Bound row_length(std::size_t i) const { return sqrt(row_squares_[i]); }

  const Multipliers lines;

 private:
  /// Gives a bound on its size, without the multipliers' integers.
  Bound append(const Packed& x, long tens, long twos);
  void apply_powers(const LaneMatrix& cells, Word radix,
                    const std::map<long, Indices>& powers) const;

  std::size_t parts_;
  std::size_t leading_;
  IntegerList numerators_;
  IntegerList denominators_;   // up to the last cell that has one
  IntegerList line_integers_;  // of the rows and then the columns, if any has one
  std::map<long, Indices> tens_;
  std::map<long, Indices> twos_;
  std::vector<Bound> row_squares_;
  std::vector<Bound> column_squares_;
};

/// The parts of N/D, for Gaussian integers.
class Divisor {
 public:
  explicit Divisor(std::span<const mpz_class> parts);
  /// The numerator may be taken.
  [[nodiscard]] Exact quotient(std::span<mpz_class> numerator, std::size_t part) const;

 private:
  std::span<const mpz_class> parts_;
  bool real_;
  mpz_class size_;  // |D|, or |D|² if it is not real
};

}  // namespace sunzi::detail
