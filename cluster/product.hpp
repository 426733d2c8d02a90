// The exact product of matrices that are dealt among the ranks.
#pragma once

#include "exact/scaling.hpp"
#include "matrix/product.hpp"
#include "ranks.hpp"

namespace sunzi::cluster {

/// Collective. From this rank's rows of A and of Bᵀ, gives its rows of A·B.
RationalMatrix shared_product(Ranks& ranks, detail::Shape shape, detail::Scaled left,
                              detail::Scaled right);

}  // namespace sunzi::cluster
