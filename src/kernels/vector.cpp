// Compiles the lane code once for each instruction set. The -inl files have no include guards
// because Highway includes this file again for every target.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "kernels/look_ahead.hpp"
#include "kernels/paths.hpp"

// Vectors here have a fixed size and at least eight digits.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/vector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_SSE4 || \
    HWY_TARGET == HWY_NEON

HWY_BEFORE_NAMESPACE();
namespace sunzi::detail::HWY_NAMESPACE {
namespace {

#include "kernels/lanes-inl.hpp"

#include "kernels/digitwise-inl.hpp"
#include "kernels/dots-inl.hpp"
#include "kernels/strassen-inl.hpp"
#include "kernels/sums-inl.hpp"
#include "kernels/tile-inl.hpp"
#include "kernels/transpose-inl.hpp"

#include "kernels/decompose-inl.hpp"

constexpr Kernels path{HWY_TARGET == HWY_AVX3   ? "avx512"
                       : HWY_TARGET == HWY_AVX2 ? "avx2"
                       : HWY_TARGET == HWY_SSE4 ? "sse4"
                                                : "neon",
                       add,
                       subtract,
                       multiply,
                       multiply_add,
                       subtract_multiply,
                       matches,
                       sum_fractions,
                       decompose,
                       product,
                       dots,
                       single_product,
                       strassen_split<true>,
                       strassen_split<false>,
                       strassen_join,
                       transpose,
                       limb_sums,
                       carry_limbs};

}  // namespace
}  // namespace sunzi::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

#if HWY_ONCE

std::vector<const sunzi::detail::Kernels*> sunzi::detail::vector_kernels() {
  std::vector<const Kernels*> paths;
  [[maybe_unused]] const auto offer = [&](std::int64_t target, const Kernels& path) {
    if ((hwy::SupportedTargets() & target) != 0) paths.push_back(&path);
  };
#if HWY_TARGETS & HWY_AVX3
  offer(HWY_AVX3, N_AVX3::path);
#endif
#if HWY_TARGETS & HWY_AVX2
  offer(HWY_AVX2, N_AVX2::path);
#endif
#if HWY_TARGETS & HWY_SSE4
  offer(HWY_SSE4, N_SSE4::path);
#endif
#if HWY_TARGETS & HWY_NEON
  offer(HWY_NEON, N_NEON::path);
#endif
  return paths;
}

#endif
