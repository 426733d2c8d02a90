#include "entries.hpp"

#include <nanobind/stl/string_view.h>

#include "convert/decimal.hpp"
#include "exact/scanner.hpp"
#include "io/source.hpp"
#include "mpmath.hpp"
#include "proof/cut.hpp"
#include "proof/rounding.hpp"
#include "sunzi/rational.hpp"

namespace sunzi::python {
namespace {

using detail::Exact;
using detail::Packed;

/// Through hexadecimal text, which takes linear time and no private call of CPython.
mpz_class integer_of(nb::handle value) {
  if (PyLong_Check(value.ptr())) {
    int overflow = 0;
    const long small = PyLong_AsLongAndOverflow(value.ptr(), &overflow);
    if (overflow == 0) return small;
  }
  const nb::object text = nb::steal(PyNumber_ToBase(value.ptr(), 16));
  if (!text.is_valid()) throw nb::python_error();
  return mpz_class(nb::borrow<nb::str>(text).c_str(), 0);
}

std::string_view without_white_space(std::string_view text) {
  constexpr std::string_view white = " \t\n\r\f\v";
  text.remove_prefix(std::min(text.find_first_not_of(white), text.size()));
  return detail::trimmed(text.substr(0, text.find_last_not_of(white) + 1));
}

}  // namespace

bool EntryReader::is_mpf(nb::handle entry) {
  if (entry.type().is(mpf_type_)) return true;
  if (entry.type().is(other_type_)) return false;
  const std::string module = nb::str(entry.type().attr("__module__")).c_str();
  const bool mpf = (module == "mpmath.ctx_mp_python" || module == "sympy.core.numbers") &&
                   nb::hasattr(entry, mpf_name_);
  (mpf ? mpf_type_ : other_type_) = nb::borrow(entry.type());
  return mpf;
}

Packed EntryReader::operator()(nb::handle entry) {
  if (PyLong_Check(entry.ptr())) {
    int overflow = 0;
    const detail::Plain small(PyLong_AsLongAndOverflow(entry.ptr(), &overflow));
    return overflow == 0 ? detail::packed_integer(small.size, small.negative)
                         : packer_.pack(Exact{integer_of(entry), {}, 0});
  }
  if (PyFloat_Check(entry.ptr())) return detail::packed_double(PyFloat_AsDouble(entry.ptr()));
  if (std::string_view text; PyUnicode_Check(entry.ptr()) && nb::try_cast(entry, text))
    return detail::parse_number(without_white_space(text), packer_);
  if (is_mpf(entry)) {
    const nb::object parts = entry.attr(mpf_name_);
    detail::WordRoom room;
    const detail::Dyadic x = dyadic_of_mpf(parts, room);
    return packer_.pack(detail::Radix::two, x.words, x.negative, x.twos);
  }
  const nb::object simple = simplify_(entry);
  if (!PyTuple_Check(simple.ptr())) return (*this)(simple);
  Exact x = detail::exact_from(mpq_class(integer_of(simple[0]), integer_of(simple[1])));
  x.exponent = nb::cast<long>(simple[2]);
  return packer_.pack(std::move(x));
}

nb::object to_python(const mpz_class& x) {
  if (x.fits_slong_p()) return nb::int_(x.get_si());
  nb::object value = nb::steal(PyLong_FromString(x.get_str(16).c_str(), nullptr, 16));
  if (!value.is_valid()) throw nb::python_error();
  return value;
}

detail::Dyadic to_binary(const Packed& packed, long bits, mpz_class& room) {
  const auto nearest = [&](detail::Dyadic x) -> detail::Dyadic {
    if (x.zero()) return x;
    detail::WordRoom words;
    x = nearest_multiple(x, x.top() - bits, words);
    mpz_class size;
    mpz_import(size.get_mpz_t(), x.words.size(), -1, sizeof(detail::Word), 0, 0, x.words.data());
    room = std::move(size);
    return {{mpz_limbs_read(room.get_mpz_t()), x.words.size()}, x.twos, x.negative};
  };
  if (packed.is_in(detail::Radix::two)) return nearest(detail::Dyadic::of(packed));
  const Exact x = unpacked(packed);
  const auto own =
      static_cast<long>(detail::bit_length(x.numerator) + detail::bit_length(x.denominator));
  if (std::abs(x.exponent) <= most_expanded_tens + bits + own)
    return nearest(leading_bits(packed, bits + 2, room));
  // So large a power of five leaves no tie, and a ball decides.
  const detail::Exacts number = detail::matrix_of(1, 1, std::vector{x});
  for (long wide = bits + 64;; wide *= 2) {
    const detail::Balls ball = cut_to_balls(number, wide);
    if (rounds_alike(middle_of(ball[0]), ball[0].radius.top(), detail::Target::binary(bits)))
      return nearest(middle_of(ball[0]));
  }
}

}  // namespace sunzi::python
