// A number format: the moduli, and how many of them make up the fractional range.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sunzi {

namespace detail {
class System;
struct Access;
}  // namespace detail

/// Immutable, cheap to copy, and safe to share between threads.
class Format {
 public:
  /// Fast moduli for products below 2^whole_bits in size, to a resolution of 2^−fraction_bits.
  static Format bits(std::size_t whole_bits, std::size_t fraction_bits);

  /// "bits:16.256", "rez9", "natural:8/18", "powers:8/18" or "7,9,11,13,16/2".
  /// Throws std::invalid_argument for anything else.
  static Format parse(std::string_view spelling);

  Format(const Format&) = default;  // also serves for moves, so that a Format is never empty
  Format& operator=(const Format&) = default;
  ~Format() = default;

  /// A spelling that `parse` takes.
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] const std::vector<int>& moduli() const;
  [[nodiscard]] std::size_t fraction_digits() const;

  /// Formats are equal if their moduli, in order, and their fractional digits are.
  bool operator==(const Format& other) const;

 private:
  friend struct detail::Access;
  explicit Format(std::shared_ptr<const detail::System> system) : system_(std::move(system)) {}

  std::shared_ptr<const detail::System> system_;
};

}  // namespace sunzi
