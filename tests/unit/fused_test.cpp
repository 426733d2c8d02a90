// The tiles with `vpdpwssd`, as they are compiled. A processor without the instruction traps on it,
// and a handler then does what Intel's manual defines, on the registers that the kernel has saved.
#include "kernels/paths.hpp"
#include "oracle.hpp"

#if SUNZI_FUSED_TILES && defined(__linux__)
#include <cpuid.h>
#include <ucontext.h>

#include <csignal>
#include <cstring>
#include <random>

namespace sunzi::test {
namespace {

using detail::Digit;
using detail::Kernels;

/// The vector registers in an XSAVE area.
class SavedVectors {
 public:
  static void find_parts() {
    for (const unsigned part : {2U, 6U, 7U}) {
      unsigned other = 0;
      __cpuid_count(0xD, part, sizes[part], offsets[part], other, other);
    }
  }

  /// A part that is in its initial state, all zero, has not been saved.
  explicit SavedVectors(void* area) : area_(static_cast<char*>(area)) {
    std::uint64_t saved = 0;
    std::memcpy(&saved, area_ + 512, sizeof saved);
    for (const unsigned part : {1U, 2U, 6U, 7U}) {
      if ((saved >> part & 1U) != 0 || sizes[part] == 0) continue;
      std::memset(area_ + offsets[part], 0, sizes[part]);
      saved |= 1U << part;
    }
    std::memcpy(area_ + 512, &saved, sizeof saved);
  }

  [[nodiscard]] Digit& lane(unsigned reg, unsigned l) const {
    const unsigned byte = reg >= 16 ? offsets[7] + 64 * (reg - 16) + 2 * l
                          : l < 8   ? offsets[1] + 16 * reg + 2 * l
                          : l < 16  ? offsets[2] + 16 * reg + 2 * (l - 8)
                                    : offsets[6] + 32 * reg + 2 * (l - 16);
    return *reinterpret_cast<Digit*>(area_ + byte);
  }

 private:
  static inline std::array<unsigned, 8> offsets{0, 160};
  static inline std::array<unsigned, 8> sizes{0, 256};
  char* area_;
};

/// While it lives, the instruction is emulated: in its register form, with 256 bits under a VEX
/// prefix or 512 under EVEX.
class Emulation {
 public:
  /// `fault` is added to every sum.
  explicit Emulation(unsigned fault) {
    fault_ = fault;
    steps = 0;
    SavedVectors::find_parts();
    struct sigaction action {};
    action.sa_sigaction = step;
    action.sa_flags = SA_SIGINFO;
    sigaction(SIGILL, &action, &before_);
  }
  Emulation(const Emulation&) = delete;
  Emulation& operator=(const Emulation&) = delete;
  ~Emulation() { sigaction(SIGILL, &before_, nullptr); }

  static inline std::atomic<size_t> steps;

 private:
  static void step(int /*signal*/, siginfo_t* info, void* saved) {
    const auto* const code = static_cast<const std::uint8_t*>(info->si_addr);
    const bool wide = code[0] == 0x62;
    const unsigned length = wide ? 6 : 5;
    const unsigned operands = code[length - 1];
    const bool form =
        wide ? (code[1] & 15U) == 2 && (code[2] & 0x87U) == 5 && (code[3] & 0xF7U) == 0x40
             : code[0] == 0xC4 && (code[1] & 31U) == 2 && (code[2] & 0x87U) == 5;
    if (!form || code[length - 2] != 0x52 || operands < 0xC0) std::abort();
    const auto bit = [&](unsigned byte, unsigned place) { return (code[byte] >> place & 1U) ^ 1U; };
    const unsigned sum = (operands >> 3U & 7U) + 8 * bit(1, 7) + (wide ? 16 * bit(1, 4) : 0);
    const unsigned a = ((code[2] >> 3U & 15U) ^ 15U) + (wide ? 16 * bit(3, 3) : 0);
    const unsigned b = (operands & 7U) + 8 * bit(1, 5) + (wide ? 16 * bit(1, 6) : 0);

    mcontext_t& machine = static_cast<ucontext_t*>(saved)->uc_mcontext;
    const SavedVectors vectors(machine.fpregs);
    for (unsigned l = 0; l < (wide ? 32U : 16U); l += 2) {
      std::uint32_t value = 0;
      std::memcpy(&value, &vectors.lane(sum, l), sizeof value);
      for (const unsigned k : {l, l + 1})
        value += static_cast<std::uint32_t>(vectors.lane(a, k) * vectors.lane(b, k));
      value += fault_;
      std::memcpy(&vectors.lane(sum, l), &value, sizeof value);
    }
    machine.gregs[REG_RIP] += length;
    ++steps;
  }

  static inline unsigned fault_;
  struct sigaction before_ {};
};

std::vector<const Kernels*> fused_paths(bool (*wanted)(bool)) {
  auto paths = detail::vector_kernels(wanted);
  std::erase_if(paths, [](const Kernels* path) { return !path->name.ends_with("vnni"); });
  return paths;
}

TEST(FusedTiles, GiveThePortableDigits) {
  const Emulation emulation(0);
  const auto paths = fused_paths([](bool) { return true; });
  const auto plain = std::ranges::count_if(detail::available_kernels(), [](const Kernels* path) {
    return path->name == "avx2" || path->name == "avx512";
  });
  ASSERT_EQ(std::ssize(paths), plain);
  if (paths.empty()) GTEST_SKIP() << "no AVX2";
  std::mt19937 random(1);
  for (size_t i = 0; i < 120; ++i) {
    const int m = std::array{3, 16381, 32749, 32768}[i % 4];
    const size_t rows = 1 + i % 17;
    const size_t columns = std::array<size_t, 7>{1, 8, 9, 16, 17, 33, 49}[i % 7];
    const size_t budget = detail::product_budget(m, m / 2);
    const size_t inner = std::min<size_t>(budget, 40) * (1 + i % 2) + i % 3 - 1;
    const detail::Moduli::Tables tables(std::vector(rows, m));
    std::vector<Digit> x(inner * 49 + 64);
    for (Digit& digit : x)
      digit = detail::centred(i % 5 == 0 ? -(m / 2) : static_cast<long>(random()), m);
    const auto product = [&](const Kernels& path) {
      std::vector<Digit> c(rows * columns + 32, 1);
      path.product({{tables, 0, i % 3 == 0 ? rows : 1},
                    x.data(),
                    inner,
                    &x[1],
                    columns,
                    c.data(),
                    columns,
                    rows,
                    inner,
                    columns,
                    budget,
                    i % 8 < 4});
      return c;
    };
    for (const Kernels* path : paths)
      ASSERT_EQ(product(*path), product(detail::portable_kernels())) << path->name << " " << i;
  }
  EXPECT_EQ(Emulation::steps > 0,
            !detail::has_fused_step(false) || (plain == 2 && !detail::has_fused_step(true)));
}

TEST(FusedTiles, AreNotOfferedIfTheStepIsWrong) {
  const Emulation emulation(1);
  EXPECT_TRUE(fused_paths([](bool wide) { return !detail::has_fused_step(wide); }).empty());
}

}  // namespace
}  // namespace sunzi::test

#endif
