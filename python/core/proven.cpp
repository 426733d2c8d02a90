// The functions of real or complex matrices: the proven ones from their catalogue, and the exact
// ones.
#include <nanobind/stl/string.h>

#include "apps/complex_fir.hpp"
#include "catalogue/catalogue.hpp"
#include "foreign/reflections.hpp"
#include "foreign/view.hpp"
#include "parts.hpp"
#include "product/exacts_product.hpp"
#include "solve/solve.hpp"

namespace sunzi::python {

using detail::Exacts;
using std::size_t;

namespace {

/// The digits, 0 for all, or a binary format: (bits,) or (bits, least, most).
detail::Target target_of(nb::handle x) {
  if (!PyTuple_Check(x.ptr())) return nb::cast<size_t>(x);
  const auto item = [&](size_t k) { return nb::cast<long>(x[k]); };
  return nb::len(x) == 1 ? detail::Target::binary(item(0))
                         : detail::Target::binary(item(0), item(1), item(2));
}

void warn_of_caveats(const detail::Goal& goal) {
  for (const std::string& caveat : caveats(goal)) {
    if (PyErr_WarnEx(PyExc_RuntimeWarning, caveat.c_str(), 3) != 0) throw nb::python_error();
  }
}

/// The arguments are the inputs, the target, and the exponent if it takes one. `svd` may be told
/// whether its factors are full.
nb::list apply(const detail::Function& function, const nb::args& arguments) {
  const size_t count = function.inputs.size();
  detail::Request request{{}, {target_of(arguments[count])}};
  for (size_t k = 0; k < count; ++k) {
    if (!arguments[k].is_none()) request.inputs.push_back(borrowed_parts(arguments[k]));
  }
  if (!function.exponent.empty())
    request.exponent = unpacked(borrowed_parts(arguments[count + 1]).cell(0, 0));
  else if (arguments.size() > count + 1)
    request.full = nb::cast<bool>(arguments[count + 1]);
  std::vector<Exacts> results = unlocked([&] { return function.run(request); });
  warn_of_caveats(request.goal);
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
  module.def("chain", [](const nb::list& operands, nb::handle wanted) {
    const detail::Target target = target_of(wanted);
    std::vector<Exacts> factors;
    for (const nb::handle factor : operands) factors.push_back(borrowed_parts(factor));
    return taken_parts(unlocked([&] { return rounded(product_of_all(factors, target), target); }));
  });
  module.def("reflected_qr", [](nb::handle a, nb::handle target, bool full) {
    const Exacts x = borrowed_parts(a);
    detail::Goal goal{target_of(target)};
    detail::QrFactors factors = unlocked([&] { return reflected_qr(x, full, goal); });
    warn_of_caveats(goal);
    return nb::make_tuple(taken_parts(std::move(factors.q)), taken_parts(std::move(factors.r)));
  });
  module.def("hermitian", [](nb::handle a, bool lower) {
    return taken_parts(hermitian_from(borrowed_parts(a),
                                      lower ? detail::Triangle::lower : detail::Triangle::upper));
  });
  module.def("adjoint", [](nb::handle a) { return taken_parts(adjoint(borrowed_parts(a))); });
  module.def("simplest", [](nb::handle a) -> nb::object {
    return simplest(borrowed_parts(a)).parts() == 1 && PyTuple_Check(a.ptr()) ? nb::object(a[0])
                                                                              : nb::borrow(a);
  });
  module.def("top", [](nb::handle a) {  // of a binary matrix, whose parts are below 2^top
    const Exacts x = borrowed_parts(a);
    long top = detail::endless;
    for (size_t p = 0; p < x.parts(); ++p) {
      for (const detail::Packed& y : detail::entries_of(x.part(p)))
        top = y.zero() ? top : std::max(top, extent_of(y, detail::Radix::two).top);
    }
    return top;
  });
  module.def("fir", [](nb::handle taps, nb::handle signal, size_t digits) {
    std::vector<Fir> filters = filters_of(borrowed_parts(taps));
    const Exacts samples = borrowed_parts(signal);
    return taken_parts(unlocked([&] { return rounded(filtered(filters, samples), digits); }));
  });
}

}  // namespace sunzi::python
