// Integers of any length, as the forward converters of the primes read them.
#pragma once

#include <span>
#include <vector>

#include "format/radix.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {

class IntegerList {
 public:
  void reserve(std::size_t count) {
    starts_.reserve(count + 1);
    limbs_.reserve(8 * count);
  }
  /// In: no zero on top.
  void append(std::span<const Word> magnitude, bool negative) {
    const std::size_t bits =
        magnitude.empty() ? 0 : 64 * (magnitude.size() - 1) + std::bit_width(magnitude.back());
    const std::size_t count = round_up(ceil_div(bits, short_limb_bits), 2);
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t w = k * short_limb_bits / 64;
      const std::size_t down = k * short_limb_bits % 64;
      const Word low = w < magnitude.size() ? magnitude[w] >> down : 0;
      const Word high = w + 1 < magnitude.size() ? magnitude[w + 1] << 1U << (63 - down) : 0;
      const auto limb = static_cast<int>((low | high) % (1U << short_limb_bits));
      limbs_.push_back(static_cast<Digit>(negative ? -limb : limb));
    }
    starts_.push_back(limbs_.size());
    longest_ = std::max(longest_, count);
  }
  void append(Word x) { append({&x, x == 0 ? 0U : 1U}, false); }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t limb_count() const { return limbs_.size(); }
  [[nodiscard]] ShortLimbs limbs() const { return {limbs_.data(), starts_, longest_}; }

 private:
  std::vector<Digit> limbs_;
  std::vector<std::size_t> starts_{0};
  std::size_t longest_ = 0;
};

}  // namespace sunzi::detail
