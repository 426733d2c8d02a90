// Algorithms run on one block of entries at a time, so that their passes stay in cache.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>

#include "kernels/look_ahead.hpp"
#include "support/parallel.hpp"

namespace sunzi::detail {

/// Calls block(first, length) over `count` entries, each of which costs about `work`.
template <class Block>
void for_blocks(std::size_t count, std::size_t digits, double work, const Block& block) {
  if (count <= tuning::block_least_entries) {
    if (count > 0) block(std::size_t{0}, count);
    return;
  }
  const std::size_t length = even_run(
      count, std::max(tuning::block_least_entries, tuning::block_digits / digits), max_lanes);
  parallel_for(ceil_div(count, length), work * static_cast<double>(count),
               [&](std::size_t i) { block(i * length, std::min(length, count - i * length)); });
}

/// Tells the tile about the block of x that this thread is likely to take after the given one.
inline void expect_next_block(ConstPlanes x, std::size_t digits, std::size_t first,
                              std::size_t length) {
  if (length >= x.count) return;
  const std::size_t next = first + length * team_size();
  if (next >= x.count) return;
  LookAhead::current().expect({x.data + next, x.stride, digits, std::min(length, x.count - next)});
}

/// What extending, normalising or converting one entry costs, roughly, in multiply-adds.
inline double table_work(std::size_t digits) {
  return static_cast<double>(digits) *
         (static_cast<double>(digits) / 2 + 6 * tuning::digitwise_work);
}

/// Uninitialised planes of the same shape as a block. Singles need no allocation.
class Scratch {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init)
  Scratch(std::size_t digits, ConstPlanes like)
      : planes_{local_.data(), like.single() ? 1 : array_stride(like.count), like.count} {
    if (digits * planes_.stride + max_lanes > local_.size()) {
      heap_ = Storage(digits * planes_.stride);
      planes_.data = heap_.data();
    }
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() = default;

  [[nodiscard]] Planes planes() const { return planes_; }
  operator Planes() const { return planes_; }
  operator ConstPlanes() const { return planes_; }

 private:
  alignas(64) std::array<Digit, 1024> local_;
  Storage heap_;
  Planes planes_;
};

/// One uninitialised T for each entry of a block, padding included.
template <class T>
class PerEntry {
 public:
  explicit PerEntry(ConstPlanes like)
      : heap_(like.single() ? nullptr : new T[like.padded()]), count_(like.count) {}

  [[nodiscard]] T* data() { return heap_ ? heap_.get() : &single_; }
  T& operator[](std::size_t e) { return data()[e]; }
  /// As an operand of small integers.
  [[nodiscard]] PlanesOf<const T> small() { return {data(), 0, count_}; }

 private:
  T single_{};
  std::unique_ptr<T[]> heap_;  // NOLINT(modernize-avoid-c-arrays)
  std::size_t count_;
};

}  // namespace sunzi::detail
