// The proven functions, from their catalogue.
#include <nanobind/stl/string.h>

#include "calls.hpp"
#include "catalogue/catalogue.hpp"
#include "product/exacts_product.hpp"

namespace sunzi::python {

using detail::Exacts;
using std::size_t;

namespace {

/// A matrix, or the tuple of the parts of a complex one.
Exacts borrowed_parts(nb::handle x) {
  if (!PyTuple_Check(x.ptr())) return nb::cast<const RationalMatrix&>(x);
  return {nb::cast<const RationalMatrix&>(x[0]), nb::cast<const RationalMatrix&>(x[1])};
}

nb::object taken_parts(Exacts& x) {
  return x.parts() == 1 ? nb::cast(x.take()) : nb::make_tuple(x.take(0), x.take(1));
}

/// The arguments are the inputs, the digits or 0 for all, and the exponent if it takes one.
nb::list apply(const detail::Function& function, const nb::args& arguments) {
  const size_t count = function.inputs.size();
  detail::Call call{{}, {nb::cast<size_t>(arguments[count])}};
  for (size_t k = 0; k < count; ++k) call.inputs.push_back(borrowed_parts(arguments[k]));
  if (!function.exponent.empty())
    call.exponent = unpacked(borrowed_parts(arguments[count + 1]).cell(0, 0));
  std::vector<Exacts> results = unlocked([&] { return function.run(call); });
  for (const std::string& caveat : caveats(call.goal)) {
    if (PyErr_WarnEx(PyExc_RuntimeWarning, caveat.c_str(), 3) != 0) throw nb::python_error();
  }
  nb::list all;
  for (Exacts& x : results) all.append(taken_parts(x));
  return all;
}

template <class Operation>
void bind_operation(nb::module_& module, const char* name, Operation operation) {
  module.def(name, [operation](nb::handle a, nb::handle b) {
    const Exacts x = borrowed_parts(a);
    const Exacts y = borrowed_parts(b);
    Exacts result = unlocked([&] { return operation(x, y); });
    return taken_parts(result);
  });
}

}  // namespace

void bind_proven(nb::module_& module) {
  for (const detail::Function& function : detail::catalogue()) {
    module.def(std::string(function.name).c_str(),
               [&function](const nb::args& arguments) { return apply(function, arguments); });
  }
  bind_operation(module, "add", [](const Exacts& a, const Exacts& b) { return a + b; });
  bind_operation(module, "subtract", [](const Exacts& a, const Exacts& b) { return a + -b; });
  bind_operation(module, "scale", detail::times_number);
}

}  // namespace sunzi::python
