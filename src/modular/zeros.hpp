// Which entries of a result are zero by the input's pattern, and which are certainly not.
#pragma once

#include <bit>

#include "proof/enclosure.hpp"

namespace sunzi::detail {

/// Of A⁻¹·B, for a regular A.
std::vector<Known> zeros_of_solution(const RationalMatrix& a, const RationalMatrix& b);

/// Of the lower Cholesky factor.
std::vector<Known> zeros_of_cholesky(const RationalMatrix& a);

/// Of Aᵏ, for k ≥ 1. Unless `exact`, only the pattern of A is right.
std::vector<Known> zeros_of_power(const RationalMatrix& a, std::uint64_t k, bool exact);

std::vector<Known> zeros_of_exponential(const RationalMatrix& a);

/// The sets of indices that no nonzero entry of the square A connects.
std::vector<Indices> components(const RationalMatrix& a);

/// x^k for k ≥ 1, from the top bit down.
template <class T, class Multiply>
T by_squaring(const T& x, std::uint64_t k, const Multiply& multiply) {
  T power = x;
  for (std::uint64_t bit = std::bit_floor(k) / 2; bit != 0; bit /= 2) {
    power = multiply(power, power);
    if ((k & bit) != 0) power = multiply(power, x);
  }
  return power;
}

}  // namespace sunzi::detail
