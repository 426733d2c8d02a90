// Compiles the lane code once for each instruction set. The -inl files have no include guards
// because Highway includes this file again for every target.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <utility>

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
#include "kernels/side_by_side-inl.hpp"
#include "kernels/strassen-inl.hpp"
#include "kernels/sums-inl.hpp"
#include "kernels/tile-inl.hpp"
#include "kernels/transpose-inl.hpp"

#include "kernels/decompose-inl.hpp"
#include "kernels/text-inl.hpp"
#include "kernels/words-inl.hpp"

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
                       product<false>,
                       dots,
                       single_product,
                       strassen_split<true>,
                       strassen_split<false>,
                       strassen_join,
                       transpose,
                       split_words,
                       limb_sums,
                       carry_limbs,
                       carry_decimal_limbs,
                       text_marks,
                       mark_others,
                       read_words,
                       write_words,
                       std::max<size_t>(lanes, 16),
                       subtract_lane_product,
                       multiply_lanes,
                       invert_lanes,
                       reduce_to_lanes};

#if (HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2) && SUNZI_FUSED_TILES
constexpr Kernels fused_path = [] {
  Kernels fused = path;
  fused.name = HWY_TARGET == HWY_AVX3 ? "avx512-vnni" : "avx2-vnni";
  fused.product = product<true>;
  return fused;
}();
#endif

}  // namespace
}  // namespace sunzi::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

#if HWY_ONCE

namespace {

/// On x86, Highway's own answer would load its library, which times the clock for milliseconds.
[[maybe_unused]] bool supports(std::int64_t target) {
#if SUNZI_FUSED_TILES
  __builtin_cpu_init();
  const bool sse4 = __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("aes") &&
                    __builtin_cpu_supports("pclmul");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return target == HWY_AVX3 ? avx512 : target == HWY_AVX2 ? avx2 : sse4;
#else
  return (hwy::SupportedTargets() & target) != 0;
#endif
}

}  // namespace

std::vector<const sunzi::detail::Kernels*> sunzi::detail::vector_kernels(
    [[maybe_unused]] bool (*fused)(bool wide)) {
  std::vector<const Kernels*> paths;
  [[maybe_unused]] const auto offer = [&](std::int64_t target, const Kernels& path) {
    if (supports(target)) paths.push_back(&path);
  };
  [[maybe_unused]] const auto offer_fused = [&](std::int64_t target, const Kernels& path) {
    if (supports(target) && fused(target == HWY_AVX3) && multiplies_rightly(path))
      paths.push_back(&path);
  };
#if HWY_TARGETS & HWY_AVX3
#if SUNZI_FUSED_TILES
  offer_fused(HWY_AVX3, N_AVX3::fused_path);
#endif
  offer(HWY_AVX3, N_AVX3::path);
#endif
#if HWY_TARGETS & HWY_AVX2
#if SUNZI_FUSED_TILES
  offer_fused(HWY_AVX2, N_AVX2::fused_path);
#endif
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
