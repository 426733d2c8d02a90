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

RationalMatrix matrix_of(size_t rows, size_t columns, std::vector<Exact> entries) {
  return Access::make<RationalMatrix>(rows, columns, std::move(entries));
}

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

RationalMatrix::RationalMatrix() = default;
RationalMatrix::RationalMatrix(const RationalMatrix& other) = default;
RationalMatrix::~RationalMatrix() = default;

RationalMatrix::RationalMatrix(size_t rows, size_t columns, std::vector<Exact>&& entries)
    : rows_(rows), columns_(columns), entries_(std::move(entries)) {}

RationalMatrix::RationalMatrix(size_t rows, size_t columns) : rows_(rows), columns_(columns) {
  detail::require_memory(static_cast<double>(rows) * static_cast<double>(columns) * sizeof(Exact),
                         fmt::format("a {}x{} matrix", rows, columns));
  entries_.resize(rows * columns);
}

RationalMatrix::RationalMatrix(std::initializer_list<std::initializer_list<Rational>> rows)
    : rows_(rows.size()), columns_(rows.size() == 0 ? 0 : rows.begin()->size()) {
  for (const auto& row : rows) {
    if (row.size() != columns_) throw std::invalid_argument("the rows differ in length");
    for (const Rational& value : row) entries_.push_back(exact_of(value));
  }
}

RationalMatrix::RationalMatrix(RationalMatrix&& other) noexcept
    : rows_(std::exchange(other.rows_, 0)),
      columns_(std::exchange(other.columns_, 0)),
      entries_(std::move(other.entries_)) {}

RationalMatrix& RationalMatrix::operator=(RationalMatrix other) noexcept {
  rows_ = other.rows_;
  columns_ = other.columns_;
  entries_.swap(other.entries_);
  return *this;
}

const Rational RationalMatrix::operator()(size_t row, size_t column) const {
  return rational_of(entries_[detail::entry_index(row, column, rows_, columns_)]);
}

void RationalMatrix::set(size_t row, size_t column, const Rational& value) {
  entries_[detail::entry_index(row, column, rows_, columns_)] = exact_of(value);
}

bool RationalMatrix::operator==(const RationalMatrix& other) const {
  return rows_ == other.rows_ && columns_ == other.columns_ && entries_ == other.entries_;
}

}  // namespace sunzi
