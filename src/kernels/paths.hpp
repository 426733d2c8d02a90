// The CPU paths that dispatch chooses from.
#pragma once

#include <vector>

#include "kernels/kernels.hpp"

namespace sunzi::detail {

/// Highway's targets that this CPU supports, fastest first.
std::vector<const Kernels*> vector_kernels();

const Kernels& portable_kernels();

}  // namespace sunzi::detail
