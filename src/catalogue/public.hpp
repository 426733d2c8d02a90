// Between the public types and those of the algorithms.
#pragma once

#include "proof/precision.hpp"
#include "sunzi/complex.hpp"

namespace sunzi::detail {

inline Exacts exacts_of(MatrixParts a) {
  return a.imag != nullptr ? Exacts(*a.real, *a.imag) : Exacts(*a.real);
}

inline ComplexMatrix complex_of(Exacts a) {
  return a.parts() == 1 ? ComplexMatrix(a.take()) : ComplexMatrix::from_parts(a.take(0), a.take(1));
}

/// Gives function(goal), and fills the report if there is one.
template <class Function>
auto reported(std::size_t digits, Report* report, const Function& function) {
  Goal goal{digits, report != nullptr};
  auto result = function(goal);
  if (report != nullptr) *report = std::move(goal.report);
  return result;
}

}  // namespace sunzi::detail
