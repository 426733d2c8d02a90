// How Python calls the library: without the GIL, open to Ctrl-C, and with Python's exceptions.
#pragma once

#include <nanobind/nanobind.h>

#include "support/progress.hpp"

namespace sunzi::python {

namespace nb = nanobind;

/// While it lives, other Python threads run, and the library's progress reports run signal
/// handlers, whose exceptions end the work.
class Unlocked {
 public:
  Unlocked();
  ~Unlocked();
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;

 private:
  detail::Progress outer_;
  nb::gil_scoped_release release_;
};

/// `work` touches no Python object.
template <class Work>
auto unlocked(const Work& work) {
  const Unlocked scope;
  return work();
}

/// For a long loop that holds the GIL: now and then, runs signal handlers.
inline void answer_signals(std::size_t step) {
  if (step % 1024 == 0 && PyErr_CheckSignals() != 0) throw nb::python_error();
}

void translate_errors();
void bind_arrays(nb::module_& module);
void bind_mpmath(nb::module_& module);
void bind_exact(nb::module_& module);
void bind_proven(nb::module_& module);
void bind_residues(nb::module_& module);
void bind_rpu(nb::module_& module);

}  // namespace sunzi::python
