// To and from GMP's types. sunzi.hpp does not include this header.
#pragma once

#include <gmpxx.h>

#include <span>

#include "sunzi/number.hpp"

namespace sunzi {

namespace detail {
Value from_mpz(const Format& format, bool fractional, std::span<const mpz_class> values);
void to_mpz(const Operand& values, std::span<mpz_class> out);
}  // namespace detail

/// Takes an mpz_class too.
Rational from_mpq(const mpq_class& value);
mpq_class to_mpq(const Rational& value);

/// The batched converters for whole numbers, which skip Rational.
template <detail::Element T>
Array<T> from_mpz(const Format& format, std::span<const mpz_class> values) {
  return detail::wrap<Array<T>>(detail::from_mpz(format, std::same_as<T, Fixed>, values));
}

/// `out` has the array's size. Throws std::invalid_argument if an entry is not whole.
template <class T>
void to_mpz(const Array<T>& values, std::span<mpz_class> out) {
  detail::to_mpz(detail::operand(values), out);
}

}  // namespace sunzi
