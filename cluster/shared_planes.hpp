// A residue matrix whose digit planes are shared among the ranks.
//
// Product sums need no other rank. Converting and normalising need all digits of an entry, so there
// each rank takes a share of the rows, and the digits are exchanged a block of entries at a time.
#pragma once

#include "matrix/polynomial.hpp"
#include "ranks.hpp"

namespace sunzi::cluster {

/// Every member but `transpose` and `double_up` is collective.
class SharedPlanes {
 public:
  /// `slices` matrices of one shape, which lie as a polynomial's coefficients do. The digits are
  /// not set.
  SharedPlanes(Ranks& ranks, detail::SystemPtr system, std::size_t rows, std::size_t columns,
               std::size_t slices = 1);
  static SharedPlanes product(const SharedPlanes& a, const SharedPlanes& b);

  /// A block is some entries of this rank's rows, with all their slices and digits.
  using Make = std::function<detail::Residues(Share entries)>;
  using Use = std::function<void(Share entries, detail::Residues& block)>;
  void store(const Make& make);
  void fetch(const Use& use);
  /// Fetches each block, and stores what `change` leaves of it.
  void update(const Use& change);

  void transpose();
  /// Multiplies by 2^twos.
  void double_up(std::size_t twos);

  [[nodiscard]] const detail::SystemPtr& system() const { return system_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }

  /// Every |X| is at most 2^bound.
  double bound = 0;

 private:
  enum class Way { to_planes, to_block };

  [[nodiscard]] detail::Planes own_planes() const;
  [[nodiscard]] std::size_t rounds() const;
  /// Counted from the first entry of that rank's rows.
  [[nodiscard]] Share block_of(std::size_t rank, std::size_t round) const;
  void move_digits(std::size_t round, detail::Residues& block, Way way);

  Ranks* ranks_;
  detail::SystemPtr system_;
  std::size_t rows_;
  std::size_t columns_;
  std::size_t slices_;
  std::size_t block_entries_;
  detail::BasePtr own_base_;  // null if there are more ranks than digits, and this one has none
  detail::Storage digits_;
};

}  // namespace sunzi::cluster
