// Integer powers by squaring. The exponent's bits steer the work, so it is not constant-time.
// A negative exponent throws std::domain_error.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

/// X^E, with 0^0 = 1. The exponent may have another format.
Residues integer_power(const Residues& x, const Residues& exponent);

/// X^E mod N, in [0, N), by Montgomery multiplication. Throws std::domain_error unless N > 0.
Residues modular_power(const Residues& x, const Residues& exponent, const Residues& modulus);

}  // namespace sunzi::detail
