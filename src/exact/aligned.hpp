// A matrix as integers: each entry counts the units of its row or column, which are powers of one
// radix. No integer is ever stored, since the converters shift the mantissas as they read them.
#pragma once

#include <limits>

#include "exact/matrix.hpp"

namespace sunzi::detail {

enum class Along { rows, columns };

/// The exponent of the unit of entry (i, j) is rows[i] + columns[j]. Null stands for zeros.
struct Units {
  const long* rows = nullptr;
  const long* columns = nullptr;

  [[nodiscard]] long of_row(std::size_t i) const { return rows != nullptr ? rows[i] : 0; }
  [[nodiscard]] long of_column(std::size_t j) const { return columns != nullptr ? columns[j] : 0; }
  [[nodiscard]] long operator()(std::size_t i, std::size_t j) const {
    return of_row(i) + of_column(j);
  }
  [[nodiscard]] Units from(std::size_t i, std::size_t j) const {
    return {rows != nullptr ? rows + i : nullptr, columns != nullptr ? columns + j : nullptr};
  }
};

/// The integers are the entries over their units, rounded towards zero.
struct Aligned {
  PackedView entries;  ///< all in the radix
  Radix radix;
  Units units;
  std::size_t width;    ///< the most places of an integer
  double mean_width;    ///< of each line's longest
  std::size_t nonzero;  ///< at most

  [[nodiscard]] Aligned block(std::size_t i, std::size_t j, std::size_t rows,
                              std::size_t columns) const {
    return {{&entries(i, j), rows, columns, entries.stride},
            radix,
            units.from(i, j),
            width,
            mean_width,
            nonzero};
  }
};

/// What one pass over the entries tells.
struct Census {
  explicit Census(PackedView entries);

  unsigned forms = 0;
  std::size_t nonzero = 0;
  Word largest = 0;  ///< if all are whole words
};

/// Finds the units, and holds what an Aligned points to.
class Alignment {
 public:
  /// In: all entries are in the radix, unless that is ten. If there are `shifts`, the unit at the
  /// kth place of every line is radix^shifts[k] times as large.
  Alignment(PackedView entries, Along along, const Census& census, Radix radix,
            std::vector<long> shifts = {});

  /// The places that the integers need for nothing to be lost; vast if there are fractions.
  [[nodiscard]] std::size_t width() const { return width_; }
  /// With its shifts taken out, the line is below radix^top.
  [[nodiscard]] long top(std::size_t line) const { return extent(line).top; }
  /// Whether the line may lose something at that width.
  [[nodiscard]] bool is_cut(std::size_t line, std::size_t width) const {
    return static_cast<std::size_t>(extent(line).top - extent(line).low) > width;
  }
  [[nodiscard]] std::span<const long> shifts() const { return shifts_; }

  /// With at most that many places. Good until the next call.
  Aligned aligned(std::size_t most = std::numeric_limits<long>::max());

 private:
  template <Radix R, bool Shifted>
  void measure(std::size_t first, std::size_t end);
  [[nodiscard]] Extent extent(std::size_t line) const {
    return lines_.empty() ? Extent{0, static_cast<long>(width_)} : lines_[line];
  }

  PackedView entries_;
  bool by_rows_;
  Census census_;
  Radix radix_;
  std::vector<long> shifts_;
  std::vector<Extent> lines_;  // empty if all entries are whole words
  std::size_t width_ = 0;
  std::vector<long> units_;
  RationalMatrix recoded_;  // if some entries are not in the radix
};

}  // namespace sunzi::detail
