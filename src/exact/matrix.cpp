#include "exact/matrix.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "support/memory.hpp"

namespace sunzi {

using std::size_t;

namespace detail {
namespace {

/// In: x is in the matrix's store.
void replace_entry(RationalMatrix& a, size_t i, size_t j, const Packed& x) {
  note_unused(a, words_held(std::exchange(Access::store(a)->entries()[i * a.columns() + j], x)));
}

}  // namespace

void note_unused(RationalMatrix& a, size_t words) {
  Store& store = *Access::store(a);
  store.unused_words += words;
  // A copy leaves them out, and costs no more than making them did.
  if (2 * store.unused_words > store.arena.words() + store.entries().size() + 4096)
    a = RationalMatrix(std::as_const(a));
}

std::unique_ptr<Store> store_for(size_t rows, size_t columns) {
  const double bytes = static_cast<double>(rows) * static_cast<double>(columns) * sizeof(Packed);
  if (free_memory(bytes) < bytes)
    require_memory(bytes, fmt::format("a {}x{} matrix", rows, columns));
  return std::make_unique<Store>(rows * columns);
}

RationalMatrix matrix_of(size_t rows, size_t columns, std::unique_ptr<Store> store) {
  return Access::make<RationalMatrix>(rows, columns, std::move(store));
}

RationalMatrix matrix_of(size_t rows, size_t columns, std::vector<Exact> entries) {
  return packed_in_threads(rows, columns, tuning::gmp_entry_work, [&](size_t e, Packer& packer) {
    return packer.pack(std::move(entries[e]));
  });
}

void set_entry(RationalMatrix& a, size_t i, size_t j, const Packed& x) {
  replace_entry(a, i, j, Access::store(a)->packer.copy(x));
}

void set_entry(RationalMatrix& a, size_t i, size_t j, const Exact& x) {
  replace_entry(a, i, j, Access::store(a)->packer.pack(x));
}

}  // namespace detail

RationalMatrix::RationalMatrix() = default;
RationalMatrix::~RationalMatrix() = default;

RationalMatrix::RationalMatrix(size_t rows, size_t columns, std::unique_ptr<detail::Store> store)
    : rows_(rows), columns_(columns), store_(std::move(store)) {}

RationalMatrix::RationalMatrix(size_t rows, size_t columns)
    : RationalMatrix(rows, columns, detail::store_for(rows, columns)) {
  std::ranges::fill(store_->entries(), detail::Packed{});
}

RationalMatrix::RationalMatrix(std::initializer_list<std::initializer_list<Rational>> rows)
    : RationalMatrix(rows.size(), rows.size() == 0 ? 0 : rows.begin()->size()) {
  detail::Packed* to = store_->entries().data();
  for (const auto& row : rows) {
    if (row.size() != columns_) throw std::invalid_argument("the rows differ in length");
    for (const Rational& value : row) *to++ = store_->packer.pack(detail::exact_of(value));
  }
}

RationalMatrix::RationalMatrix(const RationalMatrix& other)
    : RationalMatrix(detail::copied(other.rows_, other.columns_, detail::PackedView(other))) {}

RationalMatrix::RationalMatrix(RationalMatrix&& other) noexcept
    : rows_(std::exchange(other.rows_, 0)),
      columns_(std::exchange(other.columns_, 0)),
      store_(std::move(other.store_)) {}

RationalMatrix& RationalMatrix::operator=(RationalMatrix other) noexcept {
  rows_ = other.rows_;
  columns_ = other.columns_;
  store_.swap(other.store_);
  return *this;
}

const Rational RationalMatrix::operator()(size_t row, size_t column) const {
  const size_t e = detail::entry_index(row, column, rows_, columns_);
  return rational_of(unpacked(store_->entries()[e]));
}

void RationalMatrix::set(size_t row, size_t column, const Rational& value) {
  detail::entry_index(row, column, rows_, columns_);
  set_entry(*this, row, column, detail::exact_of(value));
}

bool RationalMatrix::operator==(const RationalMatrix& other) const {
  return rows_ == other.rows_ && columns_ == other.columns_ &&
         std::ranges::equal(detail::entries_of(*this), detail::entries_of(other));
}

}  // namespace sunzi
