#include "product/cut_product.hpp"

#include "exact/exact_matrix.hpp"
#include "product/settle.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

void widening_product(Factors& factors, const Target& target, size_t least_width, Pieces pieces,
                      const RowSink& sink) {
  const std::optional<Cut> cut = choose_cut(factors, target, least_width);
  cut ? cut_product(factors, target, *cut, pieces, sink) : exact_product(factors, pieces, sink);
}

/// Which entries of a product have a term that is not zero.
class TermPattern {
 public:
  explicit TermPattern(PackedView b) : words_(ceil_div(b.columns, 64)), bits_(b.rows * words_) {
    for (size_t k = 0; k < b.rows; ++k) {
      for (size_t j = 0; j < b.columns; ++j)
        bits_[k * words_ + j / 64] |= Word{b(k, j).zero() ? 0U : 1U} << j % 64;
    }
  }

  /// Takes out the columns in which this row of A has none.
  void drop_empty(std::span<const Packed> row, Indices& columns) const {
    std::vector<Word> met(words_);
    for (size_t k = 0; k < row.size(); ++k) {
      for (size_t w = 0; w < words_ && !row[k].zero(); ++w) met[w] |= bits_[k * words_ + w];
    }
    std::erase_if(columns, [&](size_t j) { return (met[j / 64] >> j % 64 & 1U) == 0; });
  }

 private:
  size_t words_;
  std::vector<Word> bits_;
};

/// Proves or replaces the entries of a cut product, as its rows come.
class Settler {
 public:
  Settler(const Factors& factors, const CutFactors& cut, const Target& target, size_t width)
      : a_(factors.a), b_(factors.b), cut_(cut), target_(target), width_(width) {}

  void settle(RationalMatrix& c) {
    const Stage stage("proving the rounding");
    std::vector<Indices> doubtful(c.rows());
    parallel_for(c.rows(), tuning::text_entry_work / 4 * static_cast<double>(entries_of(c).size()),
                 [&](size_t r) { doubtful[r] = doubts_in(PackedView(c).row(r), first_row_ + r); });
    std::vector<Place> places;
    for (size_t r = 0; r < c.rows(); ++r) {
      for (const size_t j : doubtful[r]) places.push_back({r, j});
    }
    if (!places.empty()) replace(c, places);
    first_row_ += c.rows();
  }

 private:
  struct Place {
    size_t row;  // in the piece
    size_t column;
  };

  [[nodiscard]] Indices doubts_in(std::span<const Packed> row, size_t i) const {
    const long below = error_places(a_.columns, target_.radix()) - static_cast<long>(width_);
    Indices columns;
    size_t zeros = 0;
    for (size_t j = 0; j < row.size(); ++j) {
      if (!cut_.is_cut(i, j, width_) || rounds_alike(row[j], cut_.top(i, j) + below, target_))
        continue;
      columns.push_back(j);
      zeros += row[j].zero() ? 1U : 0U;
    }
    if (64 * zeros > row.size())
      pattern_.get([this] { return TermPattern(b_); }).drop_empty(a_.row(i), columns);
    return columns;
  }

  /// Of a sample of the places, whose largest terms a cut of that width would keep enough of.
  [[nodiscard]] double share_in_reach(const std::vector<Place>& places, size_t width) const {
    const size_t count = std::min(places.size() / 8 + 1, tuning::sampled_lines);
    double reached = 0;
    for (size_t s = 0; s < count; ++s) {
      const auto [row, j] = places[sampled_index(s, count, places.size())];
      const long deficit = cut_.top(first_row_ + row, j) -
                           top_of_terms(a_, b_, first_row_ + row, j, target_.radix());
      reached += deficit + target_.places() < static_cast<long>(width) ? 1 : 0;
    }
    return reached / static_cast<double>(count);
  }

  /// Each alone if they are few, and otherwise by a wider product of their rows and columns.
  void replace(RationalMatrix& c, const std::vector<Place>& places) const {
    Indices rows;
    Indices columns;
    for (const Place& place : places) {
      rows.push_back(first_row_ + place.row);
      columns.push_back(place.column);
    }
    sort_unique(rows);
    sort_unique(columns);
    const size_t inner = a_.columns;
    const double alone =
        static_cast<double>(places.size()) *
        settling_work(inner, inner / 2, settling_width(target_, 1), target_.radix());
    const double together = ProductPlan::cheapest({rows.size(), inner, columns.size()},
                                                  target_.radix(), 3 * width_, 3 * width_)
                                .work();

    Store& store = *Access::store(c);
    const auto put = [&](Place place, const Packed& x, Packer& packer) {
      store.entries()[place.row * c.columns() + place.column] = packer.copy(x);
    };
    if (alone * share_in_reach(places, 3 * width_) < together ||
        rows.size() * columns.size() == 1) {
      return parallel_for(places.size(), alone, [&](size_t e) {
        const Place place = places[e];
        Packer packer(store.arena);
        put(place, entry(settle_entry(a_, b_, first_row_ + place.row, place.column, target_), 0, 0),
            packer);
      });
    }
    const Selection left(a_, rows, indices(inner));
    const Selection right(b_, indices(inner), columns);
    Factors factors(left, right);
    const RationalMatrix wider = whole_result([&](Pieces pieces, const RowSink& sink) {
      widening_product(factors, target_, 3 * width_, pieces, sink);
    });
    for (const Place& place : places)
      put(place,
          entry(wider, rank_among(rows, first_row_ + place.row), rank_among(columns, place.column)),
          store.packer);
  }

  PackedView a_;
  PackedView b_;
  const CutFactors& cut_;
  Target target_;
  size_t width_;
  size_t first_row_ = 0;
  Lazy<TermPattern> pattern_;
};

}  // namespace

void cut_product(const Factors& factors, const Target& target, Cut cut, Pieces pieces,
                 const RowSink& sink) {
  CutFactors operands(factors, cut.balanced, target.radix());
  Settler settler(factors, operands, target, cut.width);
  aligned_product(operands.rows.aligned(cut.width), operands.columns.aligned(cut.width),
                  std::min(pieces, Pieces::bands), [&](RationalMatrix rows) {
                    settler.settle(rows);
                    sink(std::move(rows));
                  });
}

void product_for_rounding(Factors& factors, const Target& target, Pieces pieces,
                          const RowSink& sink) {
  widening_product(factors, target, 0, pieces, sink);
}

}  // namespace sunzi::detail
