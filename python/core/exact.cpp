// Exact matrices, their files and their products.
#include <fmt/core.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "convert/decimal.hpp"
#include "entries.hpp"
#include "exact/exact_matrix.hpp"
#include "exact/printing.hpp"
#include "io/complex_text.hpp"
#include "io/readers.hpp"
#include "io/write.hpp"
#include "mpmath.hpp"
#include "parts.hpp"
#include "sunzi/sunzi.hpp"

namespace sunzi::python {
namespace {

using detail::entries_of;
using detail::Exact;
using detail::Packed;
using std::size_t;

/// Calls task(e) for each entry, in threads and without the GIL.
template <class Task>
void for_entries(const RationalMatrix& a, const Task& task) {
  constexpr size_t run = 256;
  const size_t count = entries_of(a).size();
  const auto some = [&](size_t i) {
    for (size_t e = i * run; e < std::min(count, (i + 1) * run); ++e) task(e);
  };
  if (count <= 1) return some(0);
  const Unlocked scope;
  detail::parallel_for(detail::ceil_div(count, run),
                       detail::tuning::gmp_entry_work * static_cast<double>(count), some);
}

template <class Function>
nb::list list_of(const RationalMatrix& a, const Function& function) {
  nb::list values;
  size_t step = 0;
  for (const Packed& x : entries_of(a)) {
    answer_signals(++step);
    values.append(function(x));
  }
  return values;
}

/// `entries` come row by row, and are taken one at a time so that the first bad one is named.
RationalMatrix exacts_of(size_t rows, size_t columns, const nb::list& entries,
                         nb::handle simplify) {
  std::unique_ptr<detail::Store> store = detail::store_for(rows, columns);
  EntryReader read(simplify, store->packer);
  for (size_t e = 0; e < rows * columns; ++e) {
    answer_signals(e + 1);
    const nb::object entry = entries[e];
    try {
      store->entries()[e] = read(entry);
    } catch (const std::invalid_argument& error) {
      if (rows * columns == 1) throw;
      throw std::invalid_argument(
          fmt::format("entry [{}, {}]: {}", e / columns, e % columns, error.what()));
    }
  }
  return matrix_of(rows, columns, std::move(store));
}

/// More than the numerator has, so that binary fractions and integers are exact.
size_t own_bits(const Packed& x) {
  if (x.is_in(detail::Radix::two)) return x.places() + 8;
  const Exact y = unpacked(x);
  const long zeros = y.exponent > most_expanded_tens ? 0 : std::max(y.exponent, 0L);
  return detail::bit_length(y.numerator) + 8 + 3 * static_cast<size_t>(zeros);
}

/// With `exactly`, every entry has these bits. Otherwise it has at least these, and its own.
nb::list mpfs(const RationalMatrix& a, size_t bits, bool exactly, nb::handle integer_type,
              nb::handle make) {
  MpfWriter tuple_of(integer_type);
  mpz_class room;
  return list_of(a, [&](const Packed& x) {
    return make(tuple_of(
        to_binary(x, static_cast<long>(exactly ? bits : std::max(bits, own_bits(x))), room)));
  });
}

void bind_class(nb::module_& module) {
  nb::class_<RationalMatrix>(module, "Exacts")
      .def_static("of", exacts_of)
      .def_prop_ro("rows", &RationalMatrix::rows)
      .def_prop_ro("columns", &RationalMatrix::columns)
      .def_static("zeros",
                  [](size_t rows, size_t columns) { return RationalMatrix(rows, columns); })
      .def("mpfs", mpfs)
      .def("transposed",
           [](const RationalMatrix& a) { return unlocked([&] { return detail::transposed(a); }); })
      .def("select",
           [](const RationalMatrix& a, const detail::Indices& rows,
              const detail::Indices& columns) { return detail::submatrix(a, rows, columns); })
      .def("texts",
           [](const RationalMatrix& a, size_t digits) {
             return list_of(a, [&](const Packed& x) {
               fmt::memory_buffer text;
               detail::append_numbers(text, {&x, 1}, digits, ' ');
               return nb::str(text.data(), text.size() - 1);
             });
           })
      .def("parts",
           [](const RationalMatrix& a) {
             return list_of(a, [](const Packed& packed) {
               const Exact x = unpacked(packed);
               return nb::make_tuple(to_python(x.numerator),
                                     to_python(x.has_denominator() ? x.denominator : 1),
                                     x.exponent);
             });
           })
      .def("compare",
           [](const RationalMatrix& a, const RationalMatrix& b) {
             return compare(unpacked(entries_of(a)[0]), unpacked(entries_of(b)[0]));
           })
      .def(
          "ratios",
          [](const RationalMatrix& a, nb::handle vast) {
            // In lowest terms, unless that would write out a vast power of ten and `vast` takes its
            // parts.
            return list_of(a, [&](const Packed& packed) -> nb::object {
              const Exact x = unpacked(packed);
              if (std::abs(x.exponent) > most_expanded_tens && !vast.is_none())
                return vast(to_python(x.numerator),
                            to_python(x.has_denominator() ? x.denominator : 1), x.exponent);
              const mpq_class q = to_mpq(x);
              return nb::make_tuple(to_python(q.get_num()), to_python(q.get_den()));
            });
          },
          nb::arg().none())
      .def("doubles", [](const RationalMatrix& a) {
        std::vector<double> values(entries_of(a).size());
        for_entries(a, [&](size_t e) { values[e] = to_double(entries_of(a)[e]); });
        return nb::bytes(values.data(), values.size() * sizeof(double));
      });
}

void bind_files(nb::module_& module) {
  module.def(
      "read",
      [](const std::filesystem::path& path, std::optional<char> delimiter,
         std::optional<char> decimal, std::optional<bool> header) {
        std::string notes;
        const ReadOptions options{delimiter, decimal, header,
                                  [&](const std::string& note) { notes += note + '\n'; }};
        const nb::object a =
            taken_parts(unlocked([&] { return detail::read_file(path, options); }));
        return nb::make_tuple(a, nb::bytes(notes.data(), notes.size()));
      },
      nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg().none());
  module.def("write", [](const std::filesystem::path& path, nb::handle matrix, size_t digits) {
    const detail::Exacts a = borrowed_parts(matrix);
    return std::string(unlocked([&] { return detail::write_file(path, a, digits); }));
  });
}

}  // namespace

void bind_exact(nb::module_& module) {
  bind_class(module);
  bind_files(module);
  module.def("matmul", [](const RationalMatrix& a, const RationalMatrix& b) {
    return unlocked([&] { return matmul(a, b); });
  });
  module.def("complex_parts",
             [](const std::string& text) -> std::optional<std::pair<std::string, std::string>> {
               const auto parts = detail::complex_text(text, '.');
               return parts ? std::optional(std::pair(parts->real, parts->imaginary))
                            : std::nullopt;
             });
}

}  // namespace sunzi::python
