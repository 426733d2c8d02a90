// Elimination in balls, by halves. Done plainly, it would lose bits in proportion to the order. The
// normwise route takes each Schur complement from an inverse that is proven afresh. The entrywise
// one first makes the matrix nearly diagonal, by triangles from an elimination of the middles.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

/// Is told each pivot in turn, and whether to go on.
using PivotCheck = std::function<bool(std::size_t index, const Ball& real_part)>;

/// Entry (i, j) of the Schur complement of the leading block of order min(i, j), for as many steps
/// as there are pivots; 0 beyond. With `hermitian`, that block is.
std::optional<Balls> schur_entries(const Balls& m, std::size_t pivots, bool hermitian,
                                   Precision precision, const PivotCheck& check);

/// The bits that it loses on a random matrix, and its work.
long schur_loss(std::size_t order, Precision precision);
double schur_work(std::size_t order, std::size_t parts, Precision precision);

}  // namespace sunzi::detail
