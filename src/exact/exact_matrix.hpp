// Building and taking apart matrices of exact numbers.
#pragma once

#include <functional>
#include <span>

#include "convert/integers.hpp"
#include "convert/rational.hpp"
#include "matrix/dense.hpp"

namespace sunzi::detail {

using Indices = std::vector<std::size_t>;

inline const Exact& entry(const RationalMatrix& a, std::size_t i, std::size_t j) {
  return Access::entries(a)[i * a.columns() + j];
}
inline Exact& entry(RationalMatrix& a, std::size_t i, std::size_t j) {
  return Access::entries(a)[i * a.columns() + j];
}

/// 0 … count − 1, without those in `except`.
Indices indices(std::size_t count, std::span<const std::size_t> except = {});

RationalMatrix identity(std::size_t order);
RationalMatrix transposed(const RationalMatrix& a);
RationalMatrix submatrix(const RationalMatrix& a, const Indices& rows, const Indices& columns);

/// Throws std::invalid_argument, naming the operation.
void require_square(const RationalMatrix& a, std::string_view operation);

/// log₂|x| to about 2^−30; −∞ for 0.
double bits_of(const Exact& x);
/// Of the largest entry.
double bits_of(const RationalMatrix& a);

using Twos = std::function<long(std::size_t, std::size_t)>;

/// Entry (i, j) times 2^twos(i, j), to within half a unit.
Dense to_dense(const SystemPtr& system, const RationalMatrix& a, const Twos& twos);
/// Its integers X, for as long as `a` lives.
IntegerSource units_of(const SystemPtr& system, const RationalMatrix& a, const Twos& twos);

}  // namespace sunzi::detail
