// From an approximation with a proven error to printed digits, or to the precision still missing.
// Sizes and errors in linalg are logarithms to base 2.
#pragma once

#include <functional>
#include <optional>

#include "exact/exact_matrix.hpp"
#include "exact/scaling.hpp"
#include "sunzi/linalg.hpp"

namespace sunzi::detail {

/// Entry (i, j) is within 2^error of middle(i, j), in units of 2^(row_twos[i] +
/// column_twos[j])·units[j].
struct Enclosure {
  Enclosure(std::size_t rows, std::size_t columns)
      : middle(rows, columns), row_twos(rows), column_twos(columns), units(columns) {}
  /// The fractions of `values` times 2^twos, each off by at most 2^(error_bits + twos).
  Enclosure(IntegerMatrix values, const System& system, long twos, double error_bits);
  Enclosure(const Dense& values, long twos, double error_bits)
      : Enclosure(integers_of(values), *values.system(), twos, error_bits) {}

  IntegerMatrix middle;
  double error = 0;
  std::vector<long> row_twos;
  std::vector<long> column_twos;
  std::vector<Unit> units;
};

enum class Known : char { nothing, zero, nonzero };

/// What can be proven about entries that are too small to see.
struct Zeros {
  std::vector<Known> known;
  /// A nonzero entry (i, j) is at least 2^least(i, j) in size. May be empty.
  std::function<double(std::size_t, std::size_t)> least{};
};

/// Digit multiply-adds that are fair to spend on proving a zero: a few seconds.
inline constexpr double fair_work = 1e11;

/// What a product of two square matrices costs, with its share of the format's tables.
double product_work(std::size_t order, double bits);

class Digits {
 public:
  /// `zeros` is called at most once, and only if an entry is too small to see.
  Digits(std::size_t digits, Report* report, std::function<Zeros()> zeros = {});

  /// The relative precision that each entry needs.
  [[nodiscard]] double bits() const { return bits_; }
  [[nodiscard]] Report& report() { return report_ != nullptr ? *report_ : unused_; }
  void note_format(const System& system);

  /// The further bits that the enclosure needs, or 0. It has `precision` bits, and up to
  /// `affordable` are fair for proving zeros.
  double shortfall(const Enclosure& x, double precision, double affordable);
  /// Whether the last shortfall met an entry that may be zero.
  [[nodiscard]] bool doubts_a_zero() const { return doubts_; }

  /// In: no shortfall.
  RationalMatrix finish(const Enclosure& x);

  /// Calls attempt(bits) with more bits each time, from `first` to the widest format, until the
  /// enclosure is good enough. work(bits) is what an attempt costs.
  RationalMatrix by_raising_precision(
      double first, const std::function<double(double)>& work,
      const std::function<std::optional<Enclosure>(double)>& attempt);

 private:
  std::size_t digits_;
  double bits_;
  Report* report_;
  Report unused_;
  std::function<Zeros()> find_zeros_;
  std::optional<Zeros> zeros_;
  std::size_t unproven_ = 0;
  bool doubts_ = false;
};

/// The most fraction bits of a working format with few whole bits.
inline constexpr double most_precision = 23400;

[[noreturn]] void throw_precision_limit();

}  // namespace sunzi::detail
