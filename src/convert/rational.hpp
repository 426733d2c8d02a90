// Between the public exact types and Exact.
#pragma once

#include "convert/exact.hpp"
#include "sunzi/detail/access.hpp"
#include "sunzi/rational.hpp"

namespace sunzi::detail {

const Exact& exact_of(const Rational& x);
Rational rational_of(Exact x);
mpz_class mpz_of(Plain x);

/// rows·columns. Throws std::length_error if no memory could hold that many entries.
std::size_t entry_count(std::size_t rows, std::size_t columns);

/// row·columns + column. Throws std::out_of_range outside the matrix.
std::size_t entry_index(std::size_t row, std::size_t column, std::size_t rows, std::size_t columns);

}  // namespace sunzi::detail
