// The product on one digit plane, by the method that suits its shape.
#pragma once

#include "kernels/kernels.hpp"

namespace sunzi::detail {

/// `p` has one modulus and any shape but an empty one. Strassen-Winograd steps are taken while
/// every side is at least `strassen_side`, which is 32 or more. `next` is the product that will
/// follow.
void plane_product(const Product& p, const Product* next = nullptr,
                   std::size_t strassen_side = tuning::strassen_side);

/// Whether B is the transpose of A, which makes their product symmetric.
bool is_symmetric_product(const Product& p);

/// Computes little more than one triangle, and copies the other. In: not accumulating.
void symmetric_product(const Product& p);

}  // namespace sunzi::detail
