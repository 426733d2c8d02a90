// The CPU paths that dispatch chooses from.
#pragma once

#include <vector>

#include "kernels/kernels.hpp"

#if defined(__x86_64__) && defined(__GNUC__)
#define SUNZI_FUSED_TILES 1
#else
#define SUNZI_FUSED_TILES 0
#endif

namespace sunzi::detail {

/// Highway's targets that this CPU supports, fastest first.
/// Those with the fused step `vpdpwssd` are among them where fused(wide) holds: with 512 bits if
/// `wide`, and otherwise with 256.
std::vector<const Kernels*> vector_kernels(bool (*fused)(bool wide));

bool has_fused_step(bool wide);

/// Whether a product that reaches every tile of the path gives the portable path's digits.
bool multiplies_rightly(const Kernels& path);

const Kernels& portable_kernels();

}  // namespace sunzi::detail
