// One pass over the rows and one over the columns is usually enough. Each row that it leaves
// without a column gets one along a shortest augmenting path (the Hungarian method).
#include "proof/matching.hpp"

#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

constexpr long absent = -(1L << 62);

class Matcher {
 public:
  explicit Matcher(const Balls& a)
      : n_(a.rows),
        tops_(n_, n_),
        s_{std::vector(n_, absent), std::vector(n_, absent), Indices(n_, n_)} {
    const long most = Bound::most_twos / static_cast<long>(4 * n_ + 4);  // so that no sum overflows
    for (size_t i = 0; i < n_; ++i) {
      for (size_t j = 0; j < n_; ++j) {
        long top = absent;
        for (size_t p = 0; p < a.parts; ++p) {
          const Ball& x = a.at(i, j, p);
          top = std::max({top, x.bits != 0 ? x.top() : absent, x.radius.top()});
        }
        if (top != absent && std::abs(top) > most) throw_beyond_exponents();
        tops_(i, j) = top;
        s_.has_zeros = s_.has_zeros || top == absent;
        s_.rows[i] = std::max(s_.rows[i], top);
      }
      for (size_t j = 0; j < n_; ++j) {
        if (tops_(i, j) != absent)
          s_.columns[j] = std::max(s_.columns[j], tops_(i, j) - s_.rows[i]);
      }
    }
  }

  std::optional<Scaling> run() && {
    Indices unmatched;
    for (size_t i = 0; i < n_; ++i) {
      size_t step = 0;
      const auto column = [&] { return i + step < n_ ? i + step : i + step - n_; };
      while (step < n_ &&
             (s_.row_of[column()] != n_ || !has(i, column()) || deficit(i, column()) != 0))
        ++step;
      step < n_ ? void(s_.row_of[column()] = i) : unmatched.push_back(i);
    }
    for (const size_t i : unmatched) {
      if (n_ > 200) report_progress("scaling", static_cast<double>(i) / static_cast<double>(n_));
      if (!augment(i)) return std::nullopt;
    }
    return std::move(s_);
  }

 private:
  [[nodiscard]] bool has(size_t i, size_t j) const { return tops_(i, j) != absent; }
  [[nodiscard]] long deficit(size_t i, size_t j) const {
    return s_.rows[i] + s_.columns[j] - tops_(i, j);
  }

  /// Dijkstra's search, from the row through matched columns to a free one.
  bool augment(size_t start) {
    std::vector<long> distance(n_, -absent);
    Indices before(n_, n_);
    Indices waiting = index_range(0, n_);
    Indices done;
    size_t column = n_;
    for (size_t row = start; row != n_; row = s_.row_of[column]) {
      const long base = column == n_ ? 0 : distance[column];
      size_t* nearest = waiting.data();
      for (size_t& j : waiting) {
        if (has(row, j) && base + deficit(row, j) < distance[j]) {
          distance[j] = base + deficit(row, j);
          before[j] = column;
        }
        if (distance[j] < distance[*nearest] ||
            (distance[j] == distance[*nearest] && s_.row_of[j] == n_))
          nearest = &j;
      }
      column = done.emplace_back(std::exchange(*nearest, waiting.back()));
      waiting.pop_back();
      if (distance[column] == -absent) return false;
    }
    s_.rows[start] -= distance[column];
    for (const size_t j : done) {
      s_.columns[j] += distance[column] - distance[j];
      if (j != column) s_.rows[s_.row_of[j]] -= distance[column] - distance[j];
    }
    for (; column != n_; column = before[column])
      s_.row_of[column] = before[column] == n_ ? start : s_.row_of[before[column]];
    return true;
  }

  size_t n_;
  Grid<long> tops_;
  Scaling s_;
};

}  // namespace

std::optional<Scaling> Scaling::of(const Balls& a) { return Matcher(a).run(); }

}  // namespace sunzi::detail
