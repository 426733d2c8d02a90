// Linear algebra on exact input. Sunzi chooses the formats and the scaling.
#pragma once

#include <span>

#include "sunzi/rational.hpp"

namespace sunzi {

/// The exact product; it is rounded when it is printed.
RationalMatrix matmul(const RationalMatrix& a, const RationalMatrix& b);

/// The exact product of one or more factors, associated in the cheapest order.
RationalMatrix matmul(std::span<const RationalMatrix> factors);

}  // namespace sunzi
