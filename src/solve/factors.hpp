// The factorisations, real and complex. docs/commands.md says what makes each unique.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

/// Throws std::invalid_argument, naming the operation and an entry.
void require_hermitian(const Exacts& a, std::string_view operation);

/// Throws NotPositiveDefinite.
Exacts cholesky(const Exacts& a, Goal& goal);

/// A = Q·R. Q is empty unless it is wanted.
struct QrFactors {
  Exacts q;
  Exacts r;
};
QrFactors qr(const Exacts& a, bool wants_q, Goal& goal);

/// Row i of L·U is row rows[i] of A.
struct LuFactors {
  Indices rows;
  Exacts l;
  Exacts u;
};
LuFactors lu(const Exacts& a, Goal& goal);

/// Entry (i, j) of L·D·Lᴴ is entry (order[i], order[j]) of A.
struct LdlFactors {
  Indices order;
  Exacts l;
  Exacts d;
  Inertia inertia;
};
LdlFactors ldl(const Exacts& a, Goal& goal);

/// The P with A = P·L·U: its column i has a 1 in row rows[i].
RationalMatrix permutation_matrix(const Indices& rows);

}  // namespace sunzi::detail
