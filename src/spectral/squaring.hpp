// What powers and the exponential share: repeated products of balls, and the blocks of a matrix.
#pragma once

#include "proof/ball_product.hpp"
#include "proof/precision.hpp"

namespace sunzi::detail {

/// One of a known number of products. Gives nothing once all accuracy is lost, and throws Overflow
/// once an entry is beyond the exponents of results.
class Squaring {
 public:
  Squaring(long bits, std::size_t products, IntegerProduct elsewhere = {})
      : bits_(bits), products_(products), elsewhere_(std::move(elsewhere)) {}

  std::optional<Balls> operator()(const std::optional<Balls>& a,
                                  const std::optional<Balls>& b) const;

 private:
  long bits_;
  std::size_t products_;
  IntegerProduct elsewhere_;
  mutable std::size_t done_ = 0;
};

/// The bits that a product of two such matrices may lose: one, and more if signs differ.
long loss_of_product(const Exacts& a);

/// Applies a function that commutes with permutations to each block on the diagonal that no entry
/// connects with another.
Exacts by_blocks(const Exacts& a, Goal& goal,
                 const std::function<Exacts(const Exacts&, Goal&)>& function);

/// The sets of indices that paths connect both ways.
std::vector<Indices> strong_components(const Exacts& a);

/// The indices that lie on a path from the row of some open cell to its column.
Indices indices_between(const Exacts& a, const Answer& answer);

/// Each entry in lowest terms, and with no zeros at the end of its numerator.
Exacts shortened(const Exacts& a);

/// What the exact product of two square matrices costs.
double exact_product_work(const Exacts& a, const Exacts& b);

}  // namespace sunzi::detail
