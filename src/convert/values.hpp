// The four converters on exact numbers: forward and reverse, integer and fractional.
#pragma once

#include <functional>
#include <vector>

#include "alu/residues.hpp"
#include "convert/exact.hpp"

namespace sunzi::detail {

/// Gives entry e: a number that exists, or `spare` after setting it.
using ExactSource = std::function<const Exact&(std::size_t e, Exact& spare)>;

/// X = value·F to nearest, ties to even, if `fractional`. Otherwise X = value, and a value that is
/// not whole throws std::invalid_argument.
Residues forward(const SystemPtr& system, bool fractional, std::size_t count,
                 const ExactSource& source);

/// X/F if `fractional`, and otherwise X.
std::vector<Exact> reverse(const Residues& x, bool fractional);

}  // namespace sunzi::detail
