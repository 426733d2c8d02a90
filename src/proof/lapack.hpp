// OpenBLAS, if the system has it: it is three to four times as fast as Eigen, which is compiled for
// every processor. It is loaded only once doubles have cost about as much time as loading does.
#pragma once

#include <cstddef>

namespace sunzi::detail {

/// While one lives, OpenBLAS keeps to the calling thread.
class Lapack {
 public:
  /// For a job of so many multiply-adds.
  explicit Lapack(double work);
  ~Lapack();
  Lapack(const Lapack&) = delete;
  Lapack& operator=(const Lapack&) = delete;

  /// Whether it is to be used.
  explicit operator bool() const { return usable_; }

  /// Calls the Fortran routine, which exists. Its text arguments are single letters.
  template <class... Arguments>
  void call(const char* name, Arguments*... arguments) const {
    using Routine = void (*)(Arguments * ..., std::size_t, std::size_t);
    reinterpret_cast<Routine>(routine(name))(arguments..., 1, 1);
  }

 private:
  static void* routine(const char* name);

  bool usable_ = false;
};

}  // namespace sunzi::detail
