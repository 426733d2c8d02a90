// Size and sign, from estimates of X/M with a proven error.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

/// Tightens the bound of x to within 0.01 bit of its largest entry, and returns it.
double measure(const Residues& x);

/// Writes −1, 0 or 1 for each entry of a block whose values have |X| ≤ 2^bound. Always exact.
void find_signs(const Base& base, ConstPlanes x, double bound, Digit* signs);

}  // namespace sunzi::detail
