// The same integers in another format.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

/// Copies the digits that both formats start with, and extends to the others.
/// Throws Overflow if an entry is out of the new range.
Residues recast(const Residues& x, const SystemPtr& to);
Residues recast(Residues&& x, const SystemPtr& to);

}  // namespace sunzi::detail
