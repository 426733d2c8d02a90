// How digits lie in memory: the contract between the kernels and everything above them.
//
// Digit i of entry e is data[i * stride + e]. There are three shapes:
//   array    stride ≥ 32. One plane per modulus, and lanes run along the entries. Every plane is
//            padded to a multiple of 32 entries; kernels read and write the padding freely.
//   single   stride 1, one entry. Lanes run along the digits. As an operand of an array operation,
//            it stands for the same value in every entry.
//   small    stride 0, operands only. One plane of integers, |x| ≤ 2^14, which serves as every
//            digit of its entry.
// Kernels may read 32 digits past any end, and write them back unchanged after a single.
// Nothing needs to be aligned, though aligned planes are faster.
#pragma once

#include <cstddef>

#include "sunzi/detail/storage.hpp"
#include "support/parallel.hpp"

namespace sunzi::detail {

/// Digits in the widest vector.
inline constexpr std::size_t max_lanes = 32;

/// The most entries of an array.
inline constexpr std::size_t max_entries = 4'000'000'000;

/// Sixteen bytes, so that it is passed in registers, which single values depend on for speed.
template <class T>
struct PlanesOf {
  PlanesOf(T* digits, std::size_t plane_stride, std::size_t entries)
      : data(digits),
        stride(static_cast<std::uint32_t>(plane_stride)),
        count(static_cast<std::uint32_t>(entries)) {}

  T* data;
  std::uint32_t stride;
  std::uint32_t count;

  [[nodiscard]] bool single() const { return stride == 1; }
  [[nodiscard]] std::size_t padded() const { return single() ? 1 : round_up(count, max_lanes); }
  [[nodiscard]] T* plane(std::size_t digit) const { return data + digit * stride; }
  [[nodiscard]] T& at(std::size_t digit, std::size_t entry) const {
    return plane(digit)[single() ? 0 : entry];
  }
  /// The digits from `first` on.
  [[nodiscard]] PlanesOf from(std::size_t first) const { return {plane(first), stride, count}; }
  /// A run of entries; `first` is a multiple of 32. A single stays itself.
  [[nodiscard]] PlanesOf entries(std::size_t first, std::size_t length) const {
    return single() ? *this : PlanesOf{data + first, stride, length};
  }
  /// One plane, as small integers.
  [[nodiscard]] PlanesOf<const T> small(std::size_t digit) const {
    return {plane(digit), 0, count};
  }

  operator PlanesOf<const T>() const { return {data, stride, count}; }
};

using Planes = PlanesOf<Digit>;
using ConstPlanes = PlanesOf<const Digit>;

/// An odd number of cache lines, so that the planes fall into different cache sets.
constexpr std::size_t array_stride(std::size_t count) {
  return (ceil_div(count, max_lanes) | 1U) * max_lanes;
}

}  // namespace sunzi::detail
