#include "entries.hpp"

#include <nanobind/stl/string_view.h>

#include "convert/decimal.hpp"
#include "exact/scanner.hpp"
#include "io/source.hpp"
#include "proof/cut.hpp"
#include "sunzi/rational.hpp"

namespace sunzi::python {
namespace {

using detail::Exact;
using detail::Packed;

/// As large in bits as the limit on decimal exponents.
constexpr long most_twos = 4 * detail::max_exponent;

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

/// The magnitude, which has at most these bits.
mpz_class magnitude_of(nb::handle value, long bits, nb::handle to_bytes, nb::handle little) {
  if (!nb::hasattr(value.type(), to_bytes)) return integer_of(value);  // gmpy2 before 2.2
  const auto words = static_cast<std::size_t>(bits + 63) / 64;
  const nb::bytes bytes(value.attr(to_bytes)(8 * words, little));
  mpz_class x;
  mpz_import(x.get_mpz_t(), bytes.size() / 8, -1, 8, -1, 0, bytes.data());
  return x;
}

std::string_view without_white_space(std::string_view text) {
  constexpr std::string_view white = " \t\n\r\f\v";
  text.remove_prefix(std::min(text.find_first_not_of(white), text.size()));
  return detail::trimmed(text.substr(0, text.find_last_not_of(white) + 1));
}

}  // namespace

Packed EntryReader::packed_mpf(const nb::tuple& parts) {
  // (sign, mantissa, exponent, bits), where bits are negative for NaN and the infinities
  const long bits = nb::cast<long>(parts[3]);
  long twos = 0;
  if (bits < 0) throw std::invalid_argument("NaN and infinity have no exact value");
  if (!nb::try_cast(parts[2], twos) || twos > most_twos || twos < -most_twos)
    throw std::invalid_argument("the exponent is too large");
  const mpz_class mantissa = magnitude_of(parts[1], bits, to_bytes_, little_);
  return packer_.pack(detail::Radix::two,
                      {mpz_limbs_read(mantissa.get_mpz_t()), mpz_size(mantissa.get_mpz_t())},
                      nb::cast<long>(parts[0]) != 0, twos);
}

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
  if (is_mpf(entry)) return packed_mpf(nb::tuple(entry.attr(mpf_name_)));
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

nb::bytes magnitude_bytes(const mpz_class& x) {
  return nb::bytes(mpz_limbs_read(x.get_mpz_t()), mpz_size(x.get_mpz_t()) * sizeof(mp_limb_t));
}

BinaryFloat to_binary(const Packed& packed, std::size_t bits) {
  if (packed.zero()) return {};
  const auto odd = [&](mpz_class size, long twos) {
    const mp_bitcnt_t zeros = mpz_scan1(size.get_mpz_t(), 0);
    size >>= zeros;
    return BinaryFloat{packed.negative(), std::move(size), twos + static_cast<long>(zeros)};
  };
  if (packed.is_in(detail::Radix::two)) {
    mpz_class size;
    set_mantissa(size, packed);
    size = abs(size);
    const std::size_t cut = std::max(detail::bit_length(size), bits) - bits;
    const auto bit = [&](std::size_t i) { return mpz_tstbit(size.get_mpz_t(), i) != 0; };
    const bool up =
        cut > 0 && bit(cut - 1) && (bit(cut) || mpz_scan1(size.get_mpz_t(), 0) < cut - 1);
    size >>= cut;
    if (up) ++size;
    return odd(std::move(size), static_cast<long>(cut) + packed.exponent);
  }
  const Exact x = unpacked(packed);
  // So large a power of five leaves no tie, and a ball decides.
  if (std::abs(x.exponent) >
      most_expanded_tens + static_cast<long>(bits + detail::bit_length(x.numerator) +
                                             detail::bit_length(x.denominator))) {
    const detail::Exacts number = detail::matrix_of(1, 1, std::vector{x});
    for (auto wide = static_cast<long>(bits) + 64;; wide *= 2) {
      const detail::Balls ball = cut_to_balls(number, wide);
      const mpz_class size =
          abs(mpz_class(static_cast<mpz_srcptr>(detail::MiddleInteger(ball[0]))));
      const long cut = ball[0].bits - static_cast<long>(bits) - 1;
      const mpz_class slack = mpz_class(1) << static_cast<mp_bitcnt_t>(
                                  std::max(ball[0].radius.top() - ball[0].exponent, 0L));
      if (cut < 1) continue;
      const auto nearest = [&](const mpz_class& y) -> mpz_class {
        return ((y >> static_cast<mp_bitcnt_t>(cut)) + 1) >> 1;
      };
      if (nearest(size - slack) == nearest(size + slack))
        return odd(nearest(size), ball[0].exponent + cut + 1);
    }
  }
  mpz_class top = abs(x.numerator);
  mpz_class bottom = x.has_denominator() ? x.denominator : 1;
  (x.exponent > 0 ? top : bottom) *=
      detail::power_of_ten(static_cast<size_t>(std::abs(x.exponent)));
  // After this shift the quotient has `bits` bits, or one more.
  long twos = static_cast<long>(detail::bit_length(top) - detail::bit_length(bottom) - bits);
  (twos > 0 ? bottom : top) <<= static_cast<mp_bitcnt_t>(std::abs(twos));
  if (top >= bottom << bits) {
    bottom <<= 1;
    ++twos;
  }
  return odd(detail::rounded_quotient(top, bottom), twos);
}

}  // namespace sunzi::python
