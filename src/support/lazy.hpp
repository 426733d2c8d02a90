// Constants that are computed on first use and shared between threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <list>
#include <memory>
#include <mutex>
#include <utility>

#include "support/tuning.hpp"

namespace sunzi::detail {

/// One value, made by the first caller.
template <class T>
class Lazy {
 public:
  template <class Make>
  const T& get(const Make& make) const {
    if (!ready_.load(std::memory_order_acquire)) {
      const std::lock_guard lock(mutex_);
      if (!value_) value_.reset(new T(make()));
      ready_.store(true, std::memory_order_release);
    }
    return *value_;
  }

 private:
  mutable std::atomic<bool> ready_{false};
  mutable std::mutex mutex_;
  mutable std::unique_ptr<T> value_;
};

/// The most recently used values, by key. A value that drops out lives on with its holders.
template <class Key, class T>
class Cache {
 public:
  template <class Make>
  std::shared_ptr<const T> get(const Key& key, const Make& make) {
    {
      const std::lock_guard lock(mutex_);
      const auto found = std::find_if(items_.begin(), items_.end(),
                                      [&](const Item& item) { return item.first == key; });
      if (found != items_.end()) {
        items_.splice(items_.begin(), items_, found);
        return found->second;
      }
    }
    std::shared_ptr<const T> value = make();  // unlocked: making one value may look up another
    const std::lock_guard lock(mutex_);
    items_.emplace_front(key, value);
    if (items_.size() > tuning::cached_objects) items_.pop_back();
    return value;
  }

 private:
  using Item = std::pair<Key, std::shared_ptr<const T>>;
  std::mutex mutex_;
  std::list<Item> items_;
};

}  // namespace sunzi::detail
