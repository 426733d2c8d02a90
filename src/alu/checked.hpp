// Overflow detection for the operations that wrap modulo M: sums, products and product sums.
//
// Three tests, each run only if the one before it is not enough:
//   1. the operands' bounds, which every operation keeps up to date for free;
//   2. the same bounds, measured afresh;
//   3. the operation again on spare moduli, which is exact.
#pragma once

#include <functional>
#include <string_view>

#include "alu/magnitude.hpp"

namespace sunzi::detail {

/// Tests 1 and 2: the bound of the result, where bound_of gives it from those of the operands.
template <class BoundOf>
double result_bound(const Residues& a, const Residues& b, const BoundOf& bound_of) {
  require_same_format(a, b);
  const double bound = bound_of(a.bound(), b.bound()) + bits_slack;
  if (base_of(a).holds(bound)) return bound;
  const double first = measure(a);
  return bound_of(first, &a == &b ? first : measure(b)) + bits_slack;
}

using WrappingOperation = std::function<void(const Base&, ConstPlanes, ConstPlanes, Planes)>;

/// Test 3. `result` is the operation's, modulo M, with the bound of the true one.
void require_no_wrap(const Residues& a, const Residues& b, const Residues& result,
                     const WrappingOperation& operation, std::string_view what);

/// Runs operation(base, a, b, out) for `count` results within `bound`, and throws Overflow if one
/// of them is outside [−M/2, M/2).
template <class Operation>
Residues checked(const Residues& a, const Residues& b, std::size_t count, double bound,
                 std::string_view what, const Operation& operation) {
  const Base& base = base_of(a);
  Residues result(a.system(), count, bound);
  operation(base, planes(a), planes(b), planes(result));
  if (!base.holds(bound)) require_no_wrap(a, b, result, std::cref(operation), what);
  return result;
}

}  // namespace sunzi::detail
