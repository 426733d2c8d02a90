// Not public. The library's way into its own classes.
#pragma once

#include <utility>

namespace sunzi::detail {

struct Access {
  /// Through a private constructor.
  template <class T, class... Arguments>
  static T make(Arguments&&... arguments) {
    return T(std::forward<Arguments>(arguments)...);
  }

  template <class T>
  static auto& value(T& x) {
    return x.value_;
  }

  template <class T>
  static auto& store(T& x) {
    return x.store_;
  }

  template <class T>
  static auto& system(T& format) {
    return format.system_;
  }
};

}  // namespace sunzi::detail
