// A similarity X⁻¹·Â·X = Λ + F that Newton's steps make more and more nearly diagonal, and the
// proof that its last residual gives. The refinement is after Ogita and Aishima.
#pragma once

#include "proof/fixed_point.hpp"
#include "spectral/eigenvalue.hpp"

namespace sunzi::detail {

class Similarity {
 public:
  /// Gives Â, whose entries are at most 1, with radii of about 2^−bits.
  using Source = std::function<const Balls&(long bits)>;

  /// Starts from doubles; nothing if they fail.
  static std::optional<Similarity> of(const Source& a, bool hermitian);

  struct Outcome {
    /// Disjoint discs, which hold all eigenvalues; empty if this step proves none.
    std::vector<Eigenvalue> discs;
    /// Whether more steps would gain nothing without more bits.
    bool final = false;
  };
  /// One step on the way to an error of 2^−target in F.
  Outcome step(const Source& a, long target, bool spaces);

  /// About the bits by which the smallest eigenvalue, and the smallest gap, are below 1.
  [[nodiscard]] long smallest() const { return smallest_; }
  [[nodiscard]] long closest() const { return closest_; }

 private:
  struct Residual;

  Similarity() = default;
  std::optional<Bound> improve_inverse(const FixedPoint& x, long bits);
  std::optional<Residual> residual(const Source& source, const FixedPoint& x, long goal);
  [[nodiscard]] Bound gap(std::size_t i, std::size_t j) const;
  [[nodiscard]] FixedPoint corrections(const FixedPoint& f, const Indices& group_of,
                                       long goal) const;
  [[nodiscard]] Balls block_of(const FixedPoint& f, const Indices& group) const;
  [[nodiscard]] Balls value_of(std::size_t j) const;
  void rotate(const Indices& group, const Balls& block, long bits);
  void set_unit(long unit);

  bool hermitian_ = false;
  Balls x_;
  Balls y_;                        // about X⁻¹
  std::vector<mpz_class> values_;  // the cells of Λ, in units of 2^unit_
  long unit_ = 0;
  std::vector<double> rough_;  // the same, as doubles
  long level_ = 0;             // the bits by which F is expected to be below 1
  long smallest_ = 0;
  long closest_ = 0;
};

}  // namespace sunzi::detail
