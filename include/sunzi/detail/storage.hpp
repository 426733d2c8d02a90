// Not public. Uninitialised memory for digits, as the kernels need it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

namespace sunzi::detail {

/// A remainder modulo m, centred: −⌊m/2⌋ ≤ x < ⌈m/2⌉.
using Digit = std::int16_t;

/// Starts on a cache line, and has a vector of slack after the last digit.
class Storage {
 public:
  Storage() = default;
  explicit Storage(std::size_t digits);

  [[nodiscard]] Digit* data() const { return memory_ ? data_ : nullptr; }

 private:
  struct Release {
    void operator()(void* memory) const noexcept;
    std::size_t bytes;
  };
  std::unique_ptr<void, Release> memory_{nullptr, Release{0}};
  Digit* data_ = nullptr;
};

}  // namespace sunzi::detail
