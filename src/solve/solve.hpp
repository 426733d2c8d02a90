// Solutions of linear systems, and what follows from them, for real and complex matrices.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

/// These throw SingularMatrix.
Exacts solve(const Exacts& a, const Exacts& b, Goal& goal);
Exacts inv(const Exacts& a, Goal& goal);

Exacts lstsq(const Exacts& a, const Exacts& b, Goal& goal);
Exacts pinv(const Exacts& a, Goal& goal);

/// A 1×1 matrix.
Exacts det(const Exacts& a, Goal& goal);
std::size_t rank(const Exacts& a, Goal& goal);

Exacts rref(const Exacts& a, Goal& goal);
Exacts nullspace(const Exacts& a, Goal& goal);
Exacts charpoly(const Exacts& a, Goal& goal);

Exacts rounded(const Exacts& a, const Target& target);

}  // namespace sunzi::detail
