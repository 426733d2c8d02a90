// Eigen's products of n×n matrices that lie in the caller's memory, column by column.
#pragma once

#include <cstddef>

namespace sunzi::bench {

/// `type` is SUNZI_BINARY128, SUNZI_DOUBLE_DOUBLE (as QD's dd_real) or SUNZI_MPFR (as mpreal).
void eigen_product(int type, std::size_t n, const void* a, const void* b, void* c);

}  // namespace sunzi::bench
