// The per-modulus constants that lane arithmetic needs, and the accumulator's overflow budget.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/planes.hpp"

namespace sunzi::detail {

inline constexpr int max_modulus = 1 << 15;

/// The centred remainder of x modulo m.
constexpr Digit centred(std::int64_t x, int m) {
  const std::int64_t shifted = (x + m / 2) % m;
  return static_cast<Digit>((shifted < 0 ? shifted + m : shifted) - m / 2);
}

/// How many products a·b, with a a digit modulo m and |b| ≤ largest ≤ 2^15, an int32 accumulator
/// takes between two folds. Always even and at least 2.
///
/// A fold replaces high·2^16 + low by high·(2^16 mod m) + (low − 2^15), and the accumulator starts
/// with the 2^15 that each of up to 512 folds takes away. With those the sum must stay below 2^31,
/// and below m·2^21 so that a float gives its quotient by m to within 7/8.
std::size_t product_budget(int m, int largest);

/// The most products in one product sum of a kernel, from the 512 folds above.
inline constexpr std::size_t max_inner = 1024;

/// A run of moduli with their constants, one array for each so that lanes can run along them.
class Moduli {
 public:
  /// m mod 2^16 and the least and greatest digit, each twice: a pair is the cheapest to broadcast.
  struct Range {
    std::array<Digit, 2> m, low, high;
  };

  struct Tables {
    explicit Tables(std::span<const int> moduli);

    std::vector<std::int32_t> modulus;
    std::vector<Digit> wrapped;     ///< m mod 2^16
    std::vector<Digit> ratio_high;  ///< 2^15/m ≈ ratio_high + ratio_low/2^15, both to nearest
    std::vector<Digit> ratio_low;
    std::vector<Range> ranges;
    std::vector<std::int32_t> fold;   ///< the int16 pair (1, 2^16 mod m)
    std::vector<std::int32_t> bias;   ///< 2^15 mod m
    std::vector<float> inverse_f32;   ///< 1/m
    std::vector<double> inverse_f64;  ///< 1/m
  };

  Moduli(const Tables& tables, std::size_t first, std::size_t size)
      : tables_(&tables),
        first_(static_cast<std::uint32_t>(first)),
        size_(static_cast<std::uint32_t>(size)) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Moduli slice(std::size_t first, std::size_t size) const {
    return {*tables_, first_ + first, size};
  }
  [[nodiscard]] Moduli from(std::size_t first) const { return slice(first, size_ - first); }
  int operator[](std::size_t i) const { return modulus()[i]; }

  [[nodiscard]] const std::int32_t* modulus() const { return &tables_->modulus[first_]; }
  [[nodiscard]] const Digit* wrapped() const { return &tables_->wrapped[first_]; }
  [[nodiscard]] const Digit* ratio_high() const { return &tables_->ratio_high[first_]; }
  [[nodiscard]] const Digit* ratio_low() const { return &tables_->ratio_low[first_]; }
  [[nodiscard]] const Range* ranges() const { return &tables_->ranges[first_]; }
  [[nodiscard]] const std::int32_t* fold() const { return &tables_->fold[first_]; }
  [[nodiscard]] const std::int32_t* bias() const { return &tables_->bias[first_]; }
  [[nodiscard]] const float* inverse_f32() const { return &tables_->inverse_f32[first_]; }
  [[nodiscard]] const double* inverse_f64() const { return &tables_->inverse_f64[first_]; }

 private:
  const Tables* tables_;
  std::uint32_t first_;
  std::uint32_t size_;
};

}  // namespace sunzi::detail
