// Balancing for powers and the exponential.
#pragma once

#include <algorithm>

#include "alu/arithmetic.hpp"
#include "proof/enclosure.hpp"

namespace sunzi::detail {

/// Exponents d that make the large entries of A(i, j)·2^(dⱼ − dᵢ) smaller, by evening out the
/// largest of each row and column. Powers and the exponential commute with such a scaling.
class Similarity {
 public:
  /// Unless `wanted`, nothing is scaled.
  explicit Similarity(const RationalMatrix& a, bool wanted = true) : n_(a.rows()), twos_(n_) {
    for (const Packed& x : entries_of(a)) bits_.push_back(bits_of(x));
    double floor = 0;  // the diagonal cannot be scaled, and nothing is gained below it or below 1
    for (std::size_t i = 0; i < n_; ++i) floor = std::max(floor, bits(i, i));
    bool changed = wanted;
    for (std::size_t sweep = 0; changed && sweep < 100 + 100'000'000 / bits_.size(); ++sweep) {
      changed = false;
      for (std::size_t i = 0; i < n_; ++i) {
        double row = floor;
        double column = floor;
        for (std::size_t j = 0; j < n_; ++j) {
          row = std::max(row, bits(i, j));
          column = std::max(column, bits(j, i));
        }
        const auto shift = static_cast<long>((row - column) / 2);
        twos_[i] += shift;
        changed = changed || shift != 0;
      }
    }
  }

  /// Of the scaled entry.
  [[nodiscard]] double bits(std::size_t i, std::size_t j) const {
    return bits_[i * n_ + j] + static_cast<double>(twos_[j] - twos_[i]);
  }

  /// A bound on the ∞-norm of the scaled matrix, or on its largest entry.
  [[nodiscard]] double norm(bool summed) const {
    double largest = zero_bound;
    for (std::size_t i = 0; i < n_; ++i) {
      double row = zero_bound;
      for (std::size_t j = 0; j < n_; ++j)
        row = summed ? sum_bound(row, bits(i, j)) : std::max(row, bits(i, j));
      largest = std::max(largest, row + 0.01);
    }
    return largest;
  }

  /// The exponents that give the scaled matrix over 2^twos.
  [[nodiscard]] Twos over(double twos) const {
    return [this, twos](std::size_t i, std::size_t j) {
      return twos_[j] - twos_[i] - static_cast<long>(twos);
    };
  }

  void undo(Enclosure& x) const {
    x.row_twos = twos_;
    for (std::size_t j = 0; j < n_; ++j) x.column_twos[j] -= twos_[j];
  }

 private:
  std::size_t n_;
  std::vector<double> bits_;
  std::vector<long> twos_;
};

}  // namespace sunzi::detail
