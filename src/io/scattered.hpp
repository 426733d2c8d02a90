// A matrix whose entries are listed with their places, as sparse files have them.
#pragma once

#include "exact/matrix.hpp"
#include "io/source.hpp"

namespace sunzi::detail {

class Scattered {
 public:
  /// All zero. Throws std::length_error if that does not fit in memory.
  Scattered(std::size_t rows, std::size_t columns) : matrix_(rows, columns) {}

  [[nodiscard]] std::size_t rows() const { return matrix_.rows(); }
  [[nodiscard]] std::size_t columns() const { return matrix_.columns(); }
  /// Good until the next `add`.
  Packer& packer() { return Access::store(matrix_)->packer; }

  /// Repeated entries are summed. In: a value from `packer`. If `mirror` is ±1, the entry across
  /// the diagonal becomes this one times that.
  void add(std::size_t row, std::size_t column, const Packed& value, int mirror = 0);

  /// The entries of a compressed matrix: those of line l are numbers starts[l] … starts[l + 1] − 1,
  /// at these places along it. Gives false if the indices are no such thing.
  bool add_compressed(bool by_rows, std::span<const Packed> starts, std::span<const Packed> places,
                      std::span<const Packed> values);

  RationalMatrix take() { return std::move(matrix_); }

 private:
  RationalMatrix matrix_;
};

/// The value, if it is a whole number below `end`.
std::optional<std::size_t> index_of(const Packed& x, std::size_t end);

}  // namespace sunzi::detail
