// The team's chain of exact products: dealing the factors as they are read, and collecting the
// result.
#include <algorithm>
#include <numeric>

#include "exact/exact_matrix.hpp"
#include "exact/printing.hpp"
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
  std::vector<RationalMatrix> waiting;
  const auto deal = [&](bool last) {
    const Selection all = Selection::stacked(waiting);
    const PackedView view = all;
    const size_t left = last ? 0 : all.rows % ranks_.size();
    const size_t rows = all.rows - left;
    if (rows == 0 && !last) return;
    give({Task::deal_left, {rows, all.columns, dealt.first}}, view);
    dealt = {dealt.first + rows, all.columns};
    RationalMatrix rest =
        copied(left, all.columns, [&](size_t i, size_t j) { return view(rows + i, j); });
    waiting.clear();
    waiting.push_back(std::move(rest));
  };
  while (auto piece = source()) {
    waiting.push_back(std::move(*piece));
    deal(false);
  }
  if (waiting.empty()) waiting.emplace_back();
  deal(true);
  return dealt;
}

Sides Team::deal_next(const RowSource& source) {
  size_t before = 0;
  while (auto piece = source()) {
    const RationalMatrix& b = *piece;
    give({Task::deal_right, {b.rows(), b.columns(), before}},
         [&](size_t j, size_t k) { return entry(b, k, j); });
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
  Selection b(ranks_.share(shape.columns, ranks_.own()).count, shape.inner);
  size_t first = 0;
  for (const RationalMatrix& piece : right_) {
    for (size_t j = 0; j < b.rows; ++j)
      std::ranges::copy(PackedView(piece).row(j), b.entries.data() + j * shape.inner + first);
    first += piece.columns();
  }
  Scaled rows{{0, 0}, {}};
  Scaled columns{{0, 0}, {}};
  ranks_.together([&] {
    columns = scale_to_integers(std::exchange(b, {0, 0}), Along::rows);
    right_.clear();
    rows = scale_to_integers(Selection::stacked(std::exchange(left_, {})), Along::rows);
  });
  left_.push_back(shared_product(ranks_, shape, std::move(rows), std::move(columns)));
  left_columns_ = shape.columns;
}

void Team::collect_dealt(size_t digits, const RowSink& sink) {
  const RationalMatrix all = std::move(std::exchange(left_, {}).front());
  size_t first = 0;
  for (const size_t rows : piece_rows_) {
    const size_t count = ranks_.share(rows, ranks_.own()).count;
    const auto own = [&](size_t e, Packer& packer) {
      const Packed& x = entries_of(all)[first * left_columns_ + e];
      return digits == all_digits ? packer.copy(x) : round_digits(x, digits, packer);
    };
    collect_rows(ranks_, packed_in_threads(count, left_columns_, tuning::text_entry_work, own),
                 rows, sink);
    first += count;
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
  std::vector<RationalMatrix> pieces;
  collect_product(all_digits, [&](RationalMatrix rows) { pieces.push_back(std::move(rows)); });
  const Selection c = Selection::stacked(pieces);
  return copied(a.rows(), b.columns(), PackedView(c));
}

}  // namespace sunzi::cluster
