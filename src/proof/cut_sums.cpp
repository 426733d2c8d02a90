#include "proof/cut_sums.hpp"

#include "product/exact_product.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

constexpr long unknown = 1L << 62;

/// Some rows, inner indices and columns of a product, with an exponent for each.
struct Lines {
  Indices indices;
  std::vector<long> twos;

  [[nodiscard]] size_t size() const { return indices.size(); }
  template <class Test>
  void keep_if(const Test& test) {
    size_t kept = 0;
    for (size_t k = 0; k < size(); ++k) {
      if (!test(k)) continue;
      indices[kept] = indices[k];
      twos[kept++] = twos[k];
    }
    indices.resize(kept);
    twos.resize(kept);
  }
  [[nodiscard]] Lines half(bool first) const {
    const auto middle = indices.begin() + static_cast<long>(size() / 2);
    return {first ? Indices(indices.begin(), middle) : Indices(middle, indices.end()), {}};
  }
};

/// In a block, the tolerance of cell (i, j) is at least 2^(rᵢ + cⱼ), where r and c are the
/// exponents of its rows and columns. That of an inner index k is the largest top of A(i, k)/2^rᵢ.
class Blocks {
 public:
  Blocks(const Balls& a, const Balls& b, const IntegerProduct& elsewhere)
      : a_(a),
        b_(b),
        elsewhere_(elsewhere),
        guard_(static_cast<long>(std::bit_width(a.width())) + 1),
        sums_(a.rows, b.columns, b.parts, Ball()) {}

  Balls with_tolerances(const Grid<long>& tolerances, long bits) && {
    tolerances_ = &tolerances;
    bits_ = bits;
    split({index_range(0, a_.rows), {}}, {index_range(0, b_.rows), {}},
          {index_range(0, b_.width()), {}});
    return std::move(sums_);
  }

 private:
  /// Sets r and c, and drops the lines that have no term. Fails if they would overflow.
  bool fit(Lines& rows, Lines& columns) const {
    rows.twos.assign(rows.size(), unknown);
    columns.twos.assign(columns.size(), unknown);
    std::vector<long> tightest(columns.size(), unknown);
    for (size_t i = 0; i < rows.size(); ++i) {
      const long* const row = &(*tolerances_)(rows.indices[i], 0);
      long r = unknown;
      for (size_t j = 0; j < columns.size(); ++j) {
        const long t = row[columns.indices[j]];
        if (t != no_terms && tightest[j] != unknown) r = std::min(r, t - tightest[j]);
      }
      if (r != unknown && std::abs(r) > Bound::most_twos) return false;
      for (size_t j = 0; j < columns.size(); ++j) {
        const long t = row[columns.indices[j]];
        if (t == no_terms) continue;
        if (r == unknown) r = 0;
        if (tightest[j] == unknown) tightest[j] = t - r;
      }
      rows.twos[i] = r;
    }
    columns.twos = std::move(tightest);
    rows.keep_if([&](size_t i) { return rows.twos[i] != unknown; });
    columns.keep_if([&](size_t j) { return columns.twos[j] != unknown; });
    return true;
  }

  /// Drops the inner indices whose terms are all below 2^−guard of the tolerance, and gives the
  /// bits by which the largest term is above that.
  long measure(const Lines& rows, Lines& inner, const Lines& columns) const {
    inner.twos.assign(inner.size(), -unknown);
    for (size_t i = 0; i < rows.size(); ++i) {
      const Ball* const row = &a_(rows.indices[i], 0);
      for (size_t k = 0; k < inner.size(); ++k) {
        const Ball& x = row[inner.indices[k]];
        if (x.bits != 0) inner.twos[k] = std::max(inner.twos[k], x.top() - rows.twos[i]);
      }
    }
    long width = 0;
    inner.keep_if([&](size_t k) {
      if (inner.twos[k] == -unknown) return false;
      const Ball* const row = &b_(inner.indices[k], 0);
      long top = -unknown;
      for (size_t j = 0; j < columns.size(); ++j) {
        const Ball& y = row[columns.indices[j]];
        if (y.bits != 0) top = std::max(top, y.top() - columns.twos[j]);
      }
      const long own = top == -unknown ? 0 : inner.twos[k] + top + guard_;
      width = std::max(width, own);
      return own > 0;
    });
    return width;
  }

  void split(Lines rows, Lines inner, Lines columns) {
    if (fit(rows, columns)) {
      const long width = measure(rows, inner, columns);
      const size_t cells = rows.size() * columns.size();
      const long slack = std::max(bits_ + tuning::block_slack_bits,
                                  tuning::small_block_bits / static_cast<long>(cells + 8));
      if (cells <= 1 || width <= bits_ + slack) return multiply(rows, inner, columns, width);
    }
    for (const bool first : {true, false}) {
      rows.size() >= columns.size() ? split(rows.half(first), inner, columns)
                                    : split(rows, inner, columns.half(first));
    }
  }

  /// Cutting either factor changes a term by 2^−guard of the tolerance at most. A line whose
  /// entries are short gets a larger unit, and loses nothing.
  void multiply(const Lines& rows, const Lines& inner, const Lines& columns, long width) {
    if (width == 0) return;
    if (static_cast<size_t>(width) > most_packed_places / 4)
      throw std::length_error("a product needs over 20 million digits");
    CutOperand left(rows.size(), inner.size());
    std::vector<long> row_units(rows.size());
    for (size_t i = 0; i < rows.size(); ++i) {
      const Ball* const row = &a_(rows.indices[i], 0);
      long low = rows.twos[i];
      for (size_t k = 0; k < inner.size(); ++k) {
        const Ball& x = row[inner.indices[k]];
        if (x.bits != 0) low = std::min(low, x.exponent - inner.twos[k]);
      }
      row_units[i] = std::max(low, rows.twos[i] - width);
      for (size_t k = 0; k < inner.size(); ++k)
        left.append(row[inner.indices[k]], row_units[i] + inner.twos[k]);
    }
    CutOperand right(inner.size(), columns.size());
    std::vector<long> units(columns.size());
    for (size_t j = 0; j < columns.size(); ++j) units[j] = columns.twos[j] + width;
    for (size_t k = 0; k < inner.size(); ++k) {
      const Ball* const row = &b_(inner.indices[k], 0);
      for (size_t j = 0; j < columns.size(); ++j) {
        const Ball& y = row[columns.indices[j]];
        if (y.bits != 0) units[j] = std::min(units[j], y.exponent + inner.twos[k]);
      }
    }
    for (size_t j = 0; j < columns.size(); ++j)
      units[j] = std::max(units[j], columns.twos[j] - guard_);
    for (size_t k = 0; k < inner.size(); ++k) {
      const Ball* const row = &b_(inner.indices[k], 0);
      for (size_t j = 0; j < columns.size(); ++j)
        right.append(row[columns.indices[j]], units[j] - inner.twos[k]);
    }

    const Aligned x = left.aligned(Along::rows);
    const Aligned y = right.aligned(Along::columns);
    const auto integers = std::make_shared<RationalMatrix>(
        elsewhere_ ? elsewhere_(x, y) : whole_result([&](Pieces pieces, const RowSink& sink) {
          aligned_product(x, y, pieces, sink);
        }));
    const Packed* found = entries_of(*integers).data();
    for (size_t i = 0; i < rows.size(); ++i) {
      Ball* const row = &sums_(rows.indices[i], 0);
      for (size_t j = 0; j < columns.size(); ++j)
        row[columns.indices[j]] = Ball(*found++, row_units[i] + units[j]);
    }
    sums_.owners.push_back(integers);
  }

  const Balls& a_;
  const Balls& b_;
  const IntegerProduct& elsewhere_;
  const Grid<long>* tolerances_ = nullptr;
  long bits_ = 0;
  long guard_;  // 2^guard is above twice the terms
  Balls sums_;
};

}  // namespace

Aligned CutOperand::aligned(Along along) {
  zeros_.resize(along == Along::rows ? entries_.rows : entries_.columns);
  return {{entries_.cells(), entries_.rows, entries_.columns},
          Radix::two,
          along == Along::rows ? Units{zeros_.data(), nullptr} : Units{nullptr, zeros_.data()},
          static_cast<size_t>(width_),
          static_cast<double>(width_),
          nonzero_};
}

Balls cut_sums(const Balls& a, const Balls& b, const Grid<long>& tolerances, long bits,
               const IntegerProduct& elsewhere) {
  return Blocks(a, *RightFactor(a, b), elsewhere).with_tolerances(tolerances, bits);
}

}  // namespace sunzi::detail
