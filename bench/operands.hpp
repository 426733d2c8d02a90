// The matrices that the benchmarks multiply.
#pragma once

#include "peers.hpp"
#include "sunzi/gmp.hpp"
#include "sunzi/sunzi.hpp"

namespace sunzi::bench {

/// The fractions X/F, which are below 1 in size.
inline Matrix matrix_of_units(const Format& format, const Integers& units, std::size_t n) {
  Array<Integer> integers = from_mpz<Integer>(format, units);
  return {detail::wrap<Array<Fixed>>(std::move(detail::Access::value(integers))), n, n};
}

/// Random, in bits:16.BITS. No binary copy of it is ever held.
Matrix random_matrix(std::size_t n, std::size_t bits, unsigned long seed);

}  // namespace sunzi::bench
