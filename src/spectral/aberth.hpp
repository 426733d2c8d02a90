// All roots of a polynomial at once, by Aberth's iteration, in discs that are proven to hold them.
#pragma once

#include "spectral/floating.hpp"

namespace sunzi::detail {

/// The sets of indices that `linked` connects, each ascending.
std::vector<Indices> linked_groups(std::size_t count,
                                   const std::function<bool(std::size_t, std::size_t)>& linked);

class RootDiscs {
 public:
  /// In: simple roots, none of them 0, and at least one.
  explicit RootDiscs(Polynomial f);

  /// Goes as far as arithmetic of these bits can. Tells whether the discs are then disjoint, so
  /// that each holds one root.
  bool refine(long bits);

  [[nodiscard]] const Polynomial& polynomial() const { return f_; }
  [[nodiscard]] const Floating& centre(std::size_t i) const { return z_[i]; }
  [[nodiscard]] Bound radius(std::size_t i) const { return radii_[i]; }
  /// Whether it is proven that p has no root in that disc.
  [[nodiscard]] bool excludes(const Polynomial& p, std::size_t i) const;

 private:
  bool step(std::size_t i);
  void restart(const Indices& cluster);
  [[nodiscard]] Floating difference(std::size_t i, std::size_t j) const;

  Polynomial f_;
  long bits_ = 0;
  std::vector<Floating> coefficients_;
  std::vector<Floating> z_;
  std::vector<Bound> radii_;
  std::vector<Indices> clusters_;
};

}  // namespace sunzi::detail
