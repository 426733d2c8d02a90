// In Python a real matrix is an Exacts object, and a complex one the tuple of its two parts.
#pragma once

#include "calls.hpp"
#include "exact/exacts.hpp"

namespace sunzi::python {

inline detail::Exacts borrowed_parts(nb::handle x) {
  if (!PyTuple_Check(x.ptr())) return nb::cast<const RationalMatrix&>(x);
  return {nb::cast<const RationalMatrix&>(x[0]), nb::cast<const RationalMatrix&>(x[1])};
}

inline nb::object taken_parts(detail::Exacts x) {
  return x.parts() == 1 ? nb::cast(x.take()) : nb::make_tuple(x.take(0), x.take(1));
}

}  // namespace sunzi::python
