// Memory is idle while the tile runs, and the passes between tiles wait for it. So a caller names
// the digits that it will need next, and the tile fetches a few lines of them as it goes.
#pragma once

#include <array>
#include <cstddef>

#include "kernels/planes.hpp"

namespace sunzi::detail {

/// Rows of digits.
struct Region {
  const Digit* data = nullptr;
  std::size_t stride = 0;
  std::size_t rows = 0;
  std::size_t columns = 0;
};

/// Only a hint: the regions are never read, and so need not outlive it.
class LookAhead {
 public:
  /// This thread's.
  static LookAhead& current() {
    thread_local LookAhead hint;
    return hint;
  }

  void expect(Region first, Region second = {}) {
    now_ = first;
    then_ = second;
    column_ = 0;
  }

  void fetch_some() {
    if (now_.rows == 0) return;
    constexpr std::size_t lines = 4;
    for (std::size_t i = 0; i < lines && column_ < now_.columns; ++i, column_ += max_lanes)
      __builtin_prefetch(now_.data + column_, 0, 2);
    if (column_ < now_.columns) return;
    column_ = 0;
    if (--now_.rows == 0) return expect(then_);
    now_.data += now_.stride;
  }

 private:
  Region now_;
  Region then_;
  std::size_t column_ = 0;
};

}  // namespace sunzi::detail
