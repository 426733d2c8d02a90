// The elementary functions of fractions. Each result is within one unit, and is the nearest value
// unless the true one is extremely close to a tie. Undefined ones throw std::domain_error.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

Residues exp(const Residues& x);
Residues log(const Residues& x);
Residues sin(const Residues& x);
Residues cos(const Residues& x);
Residues atan(const Residues& x);
Residues pi(const SystemPtr& system);

/// The operands are in `system`, or both in one widened form of it.
Residues pow(const SystemPtr& system, const Residues& x, const Residues& y);

}  // namespace sunzi::detail
