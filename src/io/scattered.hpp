// A matrix whose entries are listed with their places, as sparse files have them.
#pragma once

#include "exact/exacts.hpp"
#include "io/source.hpp"

namespace sunzi::detail {

class Scattered {
 public:
  /// All zero. Throws std::length_error if that does not fit in memory.
  Scattered(std::size_t rows, std::size_t columns, std::size_t parts = 1)
      : parts_(parts),
        matrix_{RationalMatrix(rows, columns),
                parts == 2 ? RationalMatrix(rows, columns) : RationalMatrix()} {}

  [[nodiscard]] std::size_t parts() const { return parts_; }

  [[nodiscard]] std::size_t rows() const { return matrix_[0].rows(); }
  [[nodiscard]] std::size_t columns() const { return matrix_[0].columns(); }
  /// Good until the next `add`.
  Packer& packer(std::size_t part = 0) { return Access::store(matrix_[part])->packer; }

  /// Repeated entries are summed. In: a value from `packer`. If `mirror` is ±1, the entry across
  /// the diagonal becomes this one times that.
  void add(std::size_t row, std::size_t column, const Packed& value, int mirror = 0,
           std::size_t part = 0);

  /// The eth of a list of values.
  void add_from(std::size_t row, std::size_t column, const Exacts& values, std::size_t e);

  /// The entries of a compressed matrix: those of line l are numbers starts[l] … starts[l + 1] − 1,
  /// at these places along it. Gives false if the indices are no such thing.
  bool add_compressed(bool by_rows, std::span<const Packed> starts, std::span<const Packed> places,
                      const Exacts& values);

  Exacts take() {
    return Exacts::of_parts(parts_, [&](std::size_t p) { return std::move(matrix_[p]); });
  }

 private:
  std::size_t parts_;
  std::array<RationalMatrix, 2> matrix_;
};

/// The value, if it is a whole number below `end`.
std::optional<std::size_t> index_of(const Packed& x, std::size_t end);

}  // namespace sunzi::detail
