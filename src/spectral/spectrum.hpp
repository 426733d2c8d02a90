// The spectrum of a matrix, by two routes: Newton's steps on the matrix, and the roots of its exact
// characteristic polynomial, which decide whatever the steps cannot.
#pragma once

#include "proof/precision.hpp"
#include "spectral/eigenvalue.hpp"

namespace sunzi::detail {

/// A square matrix, which may be costly to form exactly.
struct Operator {
  static Operator of(const Exacts& a);

  std::size_t order;
  std::size_t parts;
  double bits;  ///< about those of its rows as integers
  /// With radii of about 2^−bits of each entry, or at least of the largest.
  std::function<Balls(long bits)> balls;
  std::function<Exacts()> exact;
  std::function<std::size_t()> nullity{};  ///< if it is cheaper than from `exact`
  bool hermitian = false;
  /// 1 if all eigenvalues are known to be real, and 0 if imaginary. It is then not defective.
  std::optional<std::size_t> zero_part{};
  bool balanced = false;  ///< whether it gains nothing by a diagonal similarity
};

/// Is given the sorted eigenvalues, each once and with its space. Tells whether those are sharp
/// enough.
using SpaceUser = std::function<bool(std::span<const Eigenvalue> values, long bits)>;

struct Spectrum {
  std::vector<Eigenvalue> values;  ///< sorted
  bool defective = false;          ///< only if the spaces were wanted, and then with no values
};

/// In: not empty.
Spectrum find_spectrum(const Operator& m, Printing printing, Goal& goal, const SpaceUser& use = {});

}  // namespace sunzi::detail
