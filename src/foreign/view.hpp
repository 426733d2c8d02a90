// Matrices in other programs' memory and number types, which are read exactly and written with one
// rounding.
//
// A type supplies its `size`; the `target` that a number of it is rounded to; `special`, which is 0
// unless the number is NaN or an infinity; and `read`, `write` and `write_special`.
#pragma once

#include <cfloat>
#include <stdexcept>

#include "exact/dyadic.hpp"
#include "exact/exacts.hpp"

namespace sunzi::detail {

enum class NumberType {
  binary32,
  binary64,
  extended,
  binary128,
  double_double,
  quad_double,
  mpfr,
  mpf,
  mpz
};

inline constexpr NumberType long_double_type = LDBL_MANT_DIG == 64    ? NumberType::extended
                                               : LDBL_MANT_DIG == 113 ? NumberType::binary128
                                                                      : NumberType::binary64;

/// The bits of the format that whole numbers are rounded to, which no packed number passes.
inline constexpr long integer_precision = most_packed_places;

/// An input is between 2^−this and 2^this, which is a little more than the range of text.
inline constexpr long most_foreign_twos = 4'000'000;
/// Throws Overflow otherwise.
void require_moderate(long twos);

class NotFinite : public std::domain_error {
 public:
  NotFinite() : std::domain_error("an entry is NaN or infinite") {}
};

/// Of one real number.
std::size_t bytes_of(NumberType type);

/// The imaginary part of an entry follows its real one. Steps are in bytes.
struct ForeignView {
  [[nodiscard]] std::byte* at(std::size_t i, std::size_t j) const {
    return data + static_cast<std::ptrdiff_t>(i) * row_step +
           static_cast<std::ptrdiff_t>(j) * column_step;
  }
  [[nodiscard]] ForeignView transposed() const {
    return {data, type, parts, columns, rows, column_step, row_step, conjugated};
  }
  [[nodiscard]] bool is_by_columns() const {
    return rows > 1 && (columns == 1 || std::abs(row_step) < std::abs(column_step));
  }

  std::byte* data;
  NumberType type;
  std::size_t parts;
  std::size_t rows;
  std::size_t columns;
  std::ptrdiff_t row_step;
  std::ptrdiff_t column_step;
  bool conjugated = false;  ///< as it is read
};

enum class Triangle { both, lower, upper };

struct Reading {
  Exacts values;  ///< with 0 for NaN and the infinities
  bool finite;
};
Reading read_all(const ForeignView& from);
/// From one triangle, the Hermitian matrix that has it. Throws NotFinite.
Exacts read_finite(const ForeignView& from, Triangle triangle = Triangle::both);

/// Takes the diagonal to be real. In: square.
Exacts hermitian_from(const Exacts& a, Triangle triangle);

/// The different formats of the entries.
std::vector<Target> targets_of(const ForeignView& view);

/// Rounds the values into the rows from `first_row` on; if there is an `only`, into the numbers
/// that have that format. A real entry takes the real part. In: they fit, and targets_of has not
/// thrown.
void write_rows(const Exacts& values, const ForeignView& to, std::size_t first_row = 0,
                const Target* only = nullptr);

/// One part of an entry, as NaN, an infinity, or 0 if it is neither.
double special_at(const ForeignView& view, std::size_t i, std::size_t j, std::size_t part);
/// Throws NotFinite if the type has no such value.
void write_special(const ForeignView& view, std::size_t i, std::size_t j, std::size_t part,
                   double x);

}  // namespace sunzi::detail
