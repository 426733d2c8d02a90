// Uninitialised memory for plain values, from the same pool as digit planes.
#pragma once

#include <type_traits>
#include <utility>

#include "sunzi/detail/storage.hpp"

namespace sunzi::detail {

/// Starts on a cache line.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) : storage_((size * sizeof(T) + 1) / sizeof(Digit)) {}

  [[nodiscard]] T* data() const { return reinterpret_cast<T*>(storage_.data()); }
  T& operator[](std::size_t i) const { return data()[i]; }

 private:
  Storage storage_;
};

}  // namespace sunzi::detail
