// Base extension: a number's digits for other moduli.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

/// Writes ξ₀ … ξₚ₋₁ and then α to `terms`, such that X = Σ ξᵢ·(M/mᵢ) − α·M exactly, for X in
/// [−M/2, M/2). If M is even and an entry may be −M/2, returns true, and `lowest` marks those
/// that are.
bool decompose(const Base& base, ConstPlanes x, Planes terms, Digit* lowest);

/// One block. The result and `lowest` are those of `decompose`.
bool extend(const Extension& extension, ConstPlanes x, Planes out, Digit* lowest);

/// The fewest digits of x that fix its values: the whole digits alone if the bound allows.
struct Support {
  explicit Support(const Residues& x);
  BasePtr base;
  ConstPlanes digits;
};

/// The digits of all entries of x in another base, into planes of the same shape.
void extend(const Residues& x, const BasePtr& to, Planes out);

}  // namespace sunzi::detail
