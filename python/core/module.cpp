// sunzi._core, which is private. The package checks indices and kinds before it calls.
#include "calls.hpp"
#include "sunzi/memory.hpp"
#include "sunzi/threads.hpp"

NB_MODULE(_core, module) {
  using namespace sunzi::python;
  nb::set_leak_warnings(false);  // users' values may well outlive the interpreter's clean-up
  translate_errors();
  bind_exact(module);
  bind_arrays(module);
  bind_mpmath(module);
  bind_proven(module);
  bind_residues(module);
  bind_rpu(module);
  module.def("set_threads", sunzi::set_threads);
  module.def("set_memory_limit", sunzi::set_memory_limit);
  module.attr("version") = SUNZI_VERSION;
}
