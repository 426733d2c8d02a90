// C = α·A·B + β·C in other programs' matrices, with one rounding of each part of each entry.
#pragma once

#include "foreign/view.hpp"

namespace sunzi::detail {

/// α and β are binary 1×1 matrices. A factor of 0 leaves its term unread. C may share memory with A
/// and B. Throws std::invalid_argument unless the shapes fit, and C is complex if anything is.
void gemm(const Exacts& alpha, const ForeignView& a, const ForeignView& b, const Exacts& beta,
          const ForeignView& c);

}  // namespace sunzi::detail
