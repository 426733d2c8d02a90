#include "convert/rational.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "convert/decimal.hpp"
#include "sunzi/error.hpp"
#include "support/memory.hpp"

namespace sunzi {

using detail::Exact;
using detail::exact_of;
using std::size_t;

namespace detail {

const Exact& exact_of(const Rational& x) {
  static const Exact zero;
  return Access::value(x) ? *Access::value(x) : zero;
}

Rational rational_of(Exact x) {
  Rational result;
  Access::value(result) = std::make_shared<const Exact>(std::move(x));
  return result;
}

mpz_class mpz_of(Plain x) { return mpz_class(x.size) * (x.negative ? -1 : 1); }

size_t entry_count(size_t rows, size_t columns) {
  if (static_cast<double>(rows) * static_cast<double>(columns) > 0x1p48) {
    throw std::length_error(
        fmt::format("a {}x{} matrix is too large for any memory", rows, columns));
  }
  return rows * columns;
}

size_t entry_index(size_t row, size_t column, size_t rows, size_t columns) {
  if (row >= rows || column >= columns) {
    throw std::out_of_range(
        fmt::format("entry ({}, {}) is outside a {}x{} matrix", row, column, rows, columns));
  }
  return row * columns + column;
}

}  // namespace detail

Rational::Rational(detail::Plain value) : Rational(detail::rational_of({mpz_of(value), {}, 0})) {}

Rational::Rational(std::string_view text) : Rational(rational_of(detail::parse_number(text))) {}

Rational Rational::from_double(double value) { return rational_of(detail::exact_from(value)); }

std::string Rational::to_string(size_t digits) const {
  detail::require_memory(4 * static_cast<double>(digits), "that many digits");
  std::string text;
  append_number(text, exact_of(*this), digits);
  return text;
}

double Rational::to_double() const { return detail::to_double(exact_of(*this)); }

std::int64_t Rational::to_int64() const {
  const mpz_class whole = to_mpz(exact_of(*this));
  if (!whole.fits_slong_p()) throw Overflow("overflow: the value does not fit 64 bits");
  return whole.get_si();
}

bool Rational::operator==(const Rational& other) const {
  return exact_of(*this) == exact_of(other);
}

}  // namespace sunzi
