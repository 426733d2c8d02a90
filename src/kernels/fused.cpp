// The paths whose tile multiplies and adds in one instruction: whether this CPU has it, and whether
// it gives what it must.
#include <random>

#include "kernels/paths.hpp"

#if SUNZI_FUSED_TILES
#include <cpuid.h>
#endif

namespace sunzi::detail {

bool has_fused_step([[maybe_unused]] bool wide) {
#if SUNZI_FUSED_TILES
  unsigned a = 0;
  unsigned b = 0;
  unsigned c = 0;
  unsigned d = 0;
  if (__get_cpuid_count(7, 0, &a, &b, &c, &d) == 0) return false;
  if (wide) return (c >> 11U & 1U) != 0;  // AVX512_VNNI
  return a >= 1 && __get_cpuid_count(7, 1, &a, &b, &c, &d) != 0 && (a >> 4U & 1U) != 0;  // AVX_VNNI
#else
  return false;
#endif
}

bool multiplies_rightly(const Kernels& path) {
  // Every height of tile, a whole panel and a narrow one, folds, and an odd last term.
  constexpr std::size_t rows = 15;
  constexpr std::size_t inner = 35;
  constexpr std::size_t columns = 37;
  constexpr int m = 16381;
  const Moduli::Tables tables(std::vector(rows, m));
  std::vector<Digit> operands(inner * columns + max_lanes);
  std::minstd_rand random;
  for (Digit& x : operands) x = centred(static_cast<std::int64_t>(random()), m);
  const auto product = [&](const Kernels& lanes, std::size_t moduli) {
    std::vector<Digit> c(rows * columns + max_lanes);
    lanes.product({{tables, 0, moduli},
                   operands.data(),
                   inner,
                   operands.data(),
                   columns,
                   c.data(),
                   columns,
                   rows,
                   inner,
                   columns,
                   product_budget(m, m / 2),
                   false});
    return c;
  };
  const std::vector<Digit> expected = product(portable_kernels(), 1);
  return product(path, 1) == expected && product(path, rows) == expected;
}

}  // namespace sunzi::detail
