// The functions of real or complex matrices: the proven ones from their catalogue, and the exact
// ones.
#include <nanobind/stl/string.h>

#include "apps/complex_fir.hpp"
#include "catalogue/catalogue.hpp"
#include "parts.hpp"
#include "product/exacts_product.hpp"
#include "solve/solve.hpp"

namespace sunzi::python {

using detail::Exacts;
using std::size_t;

namespace {

/// The arguments are the inputs, the digits or 0 for all, and the exponent if it takes one.
nb::list apply(const detail::Function& function, const nb::args& arguments) {
  const size_t count = function.inputs.size();
  detail::Request request{{}, {nb::cast<size_t>(arguments[count])}};
  for (size_t k = 0; k < count; ++k) {
    if (!arguments[k].is_none()) request.inputs.push_back(borrowed_parts(arguments[k]));
  }
  if (!function.exponent.empty())
    request.exponent = unpacked(borrowed_parts(arguments[count + 1]).cell(0, 0));
  std::vector<Exacts> results = unlocked([&] { return function.run(request); });
  for (const std::string& caveat : caveats(request.goal)) {
    if (PyErr_WarnEx(PyExc_RuntimeWarning, caveat.c_str(), 3) != 0) throw nb::python_error();
  }
  nb::list all;
  for (Exacts& x : results) all.append(taken_parts(std::move(x)));
  return all;
}

template <class Operation>
void bind_operation(nb::module_& module, const char* name, Operation operation) {
  module.def(name, [operation](nb::handle a, nb::handle b) {
    const Exacts x = borrowed_parts(a);
    const Exacts y = borrowed_parts(b);
    return taken_parts(unlocked([&] { return operation(x, y); }));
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
  module.def("negate", [](nb::handle a) { return taken_parts(-borrowed_parts(a)); });
  module.def("equal",
             [](nb::handle a, nb::handle b) { return borrowed_parts(a) == borrowed_parts(b); });
  module.def("chain", [](const nb::list& operands, size_t digits) {
    std::vector<Exacts> factors;
    for (const nb::handle factor : operands) factors.push_back(borrowed_parts(factor));
    return taken_parts(unlocked([&] { return rounded(product_of_all(factors, digits), digits); }));
  });
  module.def("fir", [](nb::handle taps, nb::handle signal, size_t digits) {
    std::vector<Fir> filters = filters_of(borrowed_parts(taps));
    const Exacts samples = borrowed_parts(signal);
    return taken_parts(unlocked([&] { return rounded(filtered(filters, samples), digits); }));
  });
}

}  // namespace sunzi::python
