// Formats, and the values and matrices that stay in residues.
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "calls.hpp"
#include "functions/divide.hpp"
#include "functions/tools.hpp"
#include "number/operands.hpp"
#include "sunzi/sunzi.hpp"

namespace sunzi::python {
namespace {

using detail::Binary;
using detail::Operand;
using detail::Unary;
using std::size_t;

/// An Integer or a Fixed.
struct Scalar {
  detail::Value value;
  bool fractional;

  template <detail::Element T>
  static Scalar of(T x) {
    return {std::move(detail::Access::value(x)), std::same_as<T, Fixed>};
  }
  [[nodiscard]] Operand operand() const {
    return {value.residues.has_format() ? &value.residues : nullptr, value.plain, fractional,
            false};
  }
};

/// The result is fractional if an operand is, unless it is `whole`.
template <class Operation>
auto on_two(Operation operation, bool whole = false) {
  return [=](const Scalar& a, const Scalar& b) {
    return Scalar{operation(a.operand(), b.operand()), !whole && (a.fractional || b.fractional)};
  };
}

auto slow_binary(Binary function, bool whole = false) {
  return on_two([=](const Operand& a,
                    const Operand& b) { return unlocked([&] { return apply(function, a, b); }); },
                whole);
}

auto slow_unary(Unary function, bool fractional) {
  return [=](const Scalar& x) {
    return Scalar{unlocked([&] { return apply(function, x.operand()); }), fractional};
  };
}

void bind_scalar(nb::module_& module) {
  nb::class_<Scalar>(module, "Scalar")
      .def_static("of",
                  [](const Format& format, const RationalMatrix& x, bool fractional) {
                    return fractional ? Scalar::of(Fixed(format, x(0, 0)))
                                      : Scalar::of(Integer(format, x(0, 0)));
                  })
      .def_static("plain", [](std::int64_t x) { return Scalar::of(Integer(x)); })
      .def_static(
          "pi",
          [](const Format& format) { return Scalar::of(unlocked([&] { return pi(format); })); })
      .def_ro("fractional", &Scalar::fractional)
      .def("exact",
           [](const Scalar& x) { return RationalMatrix{{to_rationals(x.operand()).front()}}; })
      .def("shortest",
           [](const Scalar& x) { return detail::formatted(detail::wrap<Fixed>(x.value), 'g', -1); })
      .def("residues", [](const Scalar& x) { return digits_of(x.value); })
      .def("convert",
           [](const Scalar& x, const Format& format) {
             return Scalar{convert(x.operand(), format), x.fractional};
           })
      .def("compare",
           [](const Scalar& a, const Scalar& b) {
             return detail::compare(a.operand(), b.operand()).front();
           })
      .def("add", on_two(detail::add))
      .def("subtract", on_two(detail::subtract))
      .def("multiply", on_two(detail::multiply))
      .def("divide",
           [](const Scalar& a, const Scalar& b) {
             return unlocked([&] {
               if (a.fractional || b.fractional) return on_two(detail::divide)(a, b);
               const detail::SystemPtr& system = common_system(a.operand(), b.operand());
               return Scalar{
                   {divide_nearest(system, *residues_of(a.operand(), system, false),
                                   scale_of(system), *residues_of(b.operand(), system, false))},
                   true};
             });
           })
      .def("floor_quotient", slow_binary(Binary::floor_quotient, true))
      .def("floor_remainder", slow_binary(Binary::floor_remainder))
      .def("gcd", slow_binary(Binary::gcd))
      .def("pow", slow_binary(Binary::pow))
      .def("powmod",
           [](const Scalar& x, const Scalar& exponent, const Scalar& modulus) {
             return unlocked([&] {
               return Scalar{detail::powmod(x.operand(), exponent.operand(), modulus.operand()),
                             false};
             });
           })
      .def("isqrt", slow_unary(Unary::isqrt, false))
      .def("to_fixed", slow_unary(Unary::to_fixed, true))
      .def("sqrt", slow_unary(Unary::sqrt, true))
      .def("exp", slow_unary(Unary::exp, true))
      .def("log", slow_unary(Unary::log, true))
      .def("sin", slow_unary(Unary::sin, true))
      .def("cos", slow_unary(Unary::cos, true))
      .def("atan", slow_unary(Unary::atan, true));
}

/// The entries at these rows and columns, digit by digit.
Matrix gather(const Matrix& a, const std::vector<size_t>& rows,
              const std::vector<size_t>& columns) {
  const detail::Residues& from = detail::Access::value(a.entries()).residues;
  detail::Residues to(from.system(), rows.size() * columns.size(), from.bound());
  for (size_t i = 0; i < from.system()->digits(); ++i) {
    detail::Digit* digit = planes(to).plane(i);
    for (const size_t row : rows) {
      for (const size_t column : columns) *digit++ = planes(from).at(i, row * a.columns() + column);
    }
  }
  return {detail::wrap<Array<Fixed>>({std::move(to)}), rows.size(), columns.size()};
}

template <class Operation>
auto entrywise(Operation operation) {
  return [=](const Matrix& a, const Scalar& x) {
    return unlocked([&] {
      return Matrix(
          detail::wrap<Array<Fixed>>(operation(detail::operand(a.entries()), x.operand())),
          a.rows(), a.columns());
    });
  };
}

template <class Operation>
auto on_matrices(Operation operation) {
  return
      [=](const Matrix& a, const Matrix& b) { return unlocked([&] { return operation(a, b); }); };
}

void bind_matrix(nb::module_& module) {
  nb::class_<Matrix>(module, "Matrix")
      .def_static("of",
                  [](const Format& format, const RationalMatrix& values) {
                    return unlocked([&] { return Matrix(format, values); });
                  })
      .def_static("zeros", [](const Format& format, size_t rows,
                              size_t columns) { return Matrix(format, rows, columns); })
      .def_static("identity", &Matrix::identity)
      .def_prop_ro("rows", &Matrix::rows)
      .def_prop_ro("columns", &Matrix::columns)
      .def("exact", [](const Matrix& a) { return unlocked([&] { return a.to_rational(); }); })
      .def("entry",
           [](const Matrix& a, size_t row, size_t column) { return Scalar::of(a(row, column)); })
      .def("select", gather)
      .def("transposed", [](const Matrix& a) { return unlocked([&] { return transpose(a); }); })
      .def("convert",
           [](const Matrix& a, const Format& format) {
             return unlocked([&] { return convert(a, format); });
           })
      .def("equals", on_matrices(std::equal_to()))
      .def("add", on_matrices(std::plus()))
      .def("subtract", on_matrices(std::minus()))
      .def("matmul", on_matrices(std::multiplies()))
      .def("multiply", entrywise(detail::multiply))
      .def("divide", entrywise(detail::divide));
}

}  // namespace

void bind_residues(nb::module_& module) {
  nb::class_<Format>(module, "Format")
      .def_static("parse",
                  [](std::string_view spelling) {
                    return unlocked([&] { return Format::parse(spelling); });
                  })
      .def_prop_ro("name", &Format::name)
      .def_prop_ro("moduli", &Format::moduli)
      .def_prop_ro("fraction_digits", &Format::fraction_digits)
      .def("equals", &Format::operator==);
  bind_scalar(module);
  bind_matrix(module);
}

}  // namespace sunzi::python
