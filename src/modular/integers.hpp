// Integers of any length, as the forward converters of the primes read them.
#pragma once

#include <span>
#include <vector>

#include "kernels/kernels.hpp"
#include "proof/word_sums.hpp"

namespace sunzi::detail {

class IntegerList {
 public:
  void reserve(std::size_t count) {
    starts_.reserve(count + 1);
    limbs_.resize(count < 1000 ? 24 * count : 2 * count + 4);
  }
  /// ±magnitude·2^up. In: no zero on top.
  void append(std::span<const Word> magnitude, bool negative, std::size_t up = 0) {
    const std::size_t bits =
        magnitude.empty() ? 0 : 64 * (magnitude.size() - 1) + std::bit_width(magnitude.back()) + up;
    const std::size_t count = round_up(ceil_div(bits, short_limb_bits), 2);
    const std::size_t first = starts_.back();
    if (first + count + 4 > limbs_.size()) limbs_.resize(2 * (first + count + 4));
    const auto sign = static_cast<Digit>(negative ? -1 : 1);
    for (std::size_t k = 0; k < count; k += 4) {
      const auto down = static_cast<long>(k * short_limb_bits - up);
      const Word word = ShiftedWords(magnitude.data(), magnitude.size(), down, false)();
      for (std::size_t l = 0; l < 4; ++l) {
        const auto limb =
            static_cast<Digit>(word >> (l * short_limb_bits) & ((1U << short_limb_bits) - 1));
        limbs_[first + k + l] = static_cast<Digit>(limb * sign);
      }
    }
    starts_.push_back(first + count);
    longest_ = std::max(longest_, count);
  }
  void append(Word x) { append({&x, x == 0 ? 0U : 1U}, false); }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t limb_count() const { return starts_.back(); }
  [[nodiscard]] ShortLimbs limbs() const { return {limbs_.data(), starts_, longest_}; }

 private:
  std::vector<Digit> limbs_;
  std::vector<std::size_t> starts_{0};
  std::size_t longest_ = 0;
};

}  // namespace sunzi::detail
