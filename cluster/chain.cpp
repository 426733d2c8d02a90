// The team's chain of exact products: dealing the factors as they are read, and collecting the
// result.
#include <algorithm>
#include <iterator>
#include <numeric>

#include "convert/decimal.hpp"
#include "exact/exact_matrix.hpp"
#include "product.hpp"
#include "team.hpp"

namespace sunzi::cluster {

using namespace detail;
using std::size_t;

RowSource in_one_piece(RationalMatrix a) {
  return
      [rest = std::optional(std::move(a))]() mutable { return std::exchange(rest, std::nullopt); };
}

Sides Team::deal_first(const RowSource& source) {
  Sides dealt;
  std::vector<Exact> waiting;
  size_t waiting_rows = 0;
  const auto deal = [&](size_t rows) {
    const size_t columns = dealt.second;
    give({Task::deal_left, {rows, columns, dealt.first}},
         [&](size_t i, size_t j) { return std::move(waiting[i * columns + j]); });
    waiting.erase(waiting.begin(), waiting.begin() + static_cast<long>(rows * columns));
    waiting_rows -= rows;
    dealt.first += rows;
  };
  while (auto piece = source()) {
    if (waiting.empty()) {
      waiting.swap(Access::entries(*piece));
    } else {
      std::ranges::move(Access::entries(*piece), std::back_inserter(waiting));
    }
    waiting_rows += piece->rows();
    dealt.second = piece->columns();
    if (waiting_rows >= ranks_.size()) deal(waiting_rows - waiting_rows % ranks_.size());
  }
  deal(waiting_rows);
  return dealt;
}

Sides Team::deal_next(const RowSource& source) {
  size_t before = 0;
  while (auto piece = source()) {
    RationalMatrix& b = *piece;
    give({Task::deal_right, {b.rows(), b.columns(), before}},
         [&](size_t j, size_t k) { return std::move(entry(b, k, j)); });
    before += b.rows();
  }
  return right_sides_;
}

void Team::multiply() {
  product_shape(std::reduce(piece_rows_.begin(), piece_rows_.end()), left_columns_,
                right_sides_.first, right_sides_.second);
  give({Task::multiply});
}

void Team::multiply_dealt() {
  const Shape shape{std::reduce(piece_rows_.begin(), piece_rows_.end()), left_columns_,
                    right_sides_.second};
  RationalMatrix b(ranks_.share(shape.columns, ranks_.own()).count, shape.inner);
  size_t first = 0;
  for (RationalMatrix& piece : std::exchange(right_, {})) {
    for (size_t j = 0; j < b.rows(); ++j) {
      for (size_t k = 0; k < piece.columns(); ++k)
        entry(b, j, first + k) = std::move(entry(piece, j, k));
    }
    first += piece.columns();
  }
  RationalMatrix a = matrix_of(ranks_.share(shape.rows, ranks_.own()).count, shape.inner,
                               std::exchange(left_, {}));
  RationalMatrix c = shared_product(ranks_, shape, std::move(a), std::move(b));
  left_.swap(Access::entries(c));
  left_columns_ = shape.columns;
}

void Team::collect_dealt(size_t digits, const RowSink& sink) {
  std::vector<Exact> entries = std::exchange(left_, {});
  for (Exact& x : entries) {
    if (digits != all_digits) x = round_digits(x, digits);
  }
  auto next = entries.begin();
  for (const size_t rows : piece_rows_) {
    RationalMatrix own(ranks_.share(rows, ranks_.own()).count, left_columns_);
    for (Exact& x : Access::entries(own)) x = std::move(*next++);
    collect_rows(ranks_, std::move(own), rows, sink);
  }
}

void Team::collect_product(size_t digits, const RowSink& sink) {
  give({Task::collect, {digits}}, {}, sink);
}

RationalMatrix Team::matmul(const RationalMatrix& a, const RationalMatrix& b) {
  product_shape(a.rows(), a.columns(), b.rows(), b.columns());
  deal_first(in_one_piece(a));
  deal_next(in_one_piece(b));
  multiply();
  RationalMatrix c(a.rows(), b.columns());
  auto next = Access::entries(c).begin();
  collect_product(all_digits, [&](RationalMatrix rows) {
    next = std::ranges::move(Access::entries(rows), next).out;
  });
  return c;
}

}  // namespace sunzi::cluster
