// Moving the fraction point.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

enum class Rounding { floor, ceil, toward_zero, nearest };

/// X/F as an integer. `nearest` takes ties to even.
Residues whole_part(const Residues& x, Rounding rounding);

/// X − F·whole, where `whole` is from whole_part.
Residues fraction_part(const Residues& x, const Residues& whole);

/// X·F. Throws Overflow if that is out of range.
Residues scaled_up(const Residues& x);

/// The fractions X/F in another format, to nearest, ties to even.
Residues convert_fractions(const Residues& x, const SystemPtr& to);

}  // namespace sunzi::detail
