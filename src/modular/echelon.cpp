// Crout's order, a panel of columns at a time: nearly all terms are in two long products for each
// panel, and no entry is reduced more than twice.
#include "modular/echelon.hpp"

#include "support/progress.hpp"

namespace sunzi::detail {

using std::size_t;

bool Pivots::precedes(const Pivots& other) const {
  for (size_t k = 0; k < std::min(rank(), other.rank()); ++k) {
    if (columns[k] != other.columns[k]) return columns[k] < other.columns[k];
    if (rows[k] != other.rows[k]) return rows[k] < other.rows[k];
  }
  return rank() > other.rank();
}

Echelon::Echelon(LaneMatrix m, size_t candidates)
    : m_(std::move(m)),
      inverses_(*m_.primes, 1, std::min(m_.rows, candidates)),
      order_(indices(m_.rows)) {
  pivots_.columns.reserve(inverses_.size());
  for (size_t first = 0; first < candidates && pivots_.rank() < m_.rows;) {
    if (m_.rows > 100)
      report_progress("eliminating", static_cast<double>(first) / static_cast<double>(candidates));
    const size_t end = std::min(first + tuning::panel_columns, candidates);
    const size_t panel_end = m_.columns <= first + tuning::panel_columns ? m_.columns : end;
    const size_t top = pivots_.rank();
    update(top, first, m_.rows - top, panel_end - first, 0, top);
    for (; first < end && pivots_.rank() < m_.rows; ++first)
      eliminate_column(first, top, panel_end);
    update(top, panel_end, pivots_.rank() - top, m_.columns - panel_end, 0, top);
    for (size_t i = top + 1; i < pivots_.rank(); ++i)
      update(i, panel_end, 1, m_.columns - panel_end, top, i);
  }
  pivots_.rows.assign(order_.begin(), order_.begin() + static_cast<long>(pivots_.rank()));
}

void Echelon::update(size_t i, size_t j, size_t rows, size_t columns, size_t first,
                     size_t end) const {
  if (rows == 0 || columns == 0 || first == end) return;
  m_.primes->subtract_product(m_.down(i, first), m_.down(first, j), m_.down(i, j), rows,
                              end - first, columns);
}

void Echelon::eliminate_column(size_t j, size_t first_row, size_t panel_end) {
  Primes& primes = *m_.primes;
  const size_t r = pivots_.rank();
  update(r, j, m_.rows - r, 1, first_row, r);
  size_t chosen = m_.rows;
  for (size_t i = r; i < m_.rows; ++i) {
    if ((chosen == m_.rows || order_[i] < order_[chosen]) && !primes.is_zero(m_(i, j))) chosen = i;
  }
  if (chosen == m_.rows) return;
  m_.swap_rows(r, chosen);
  std::swap(order_[r], order_[chosen]);
  pivots_.columns.push_back(j);

  primes.require_nonzero(m_(r, j));
  inverses_.set(r, m_(r, j));
  primes.invert(inverses_[r]);
  if (r + 1 < m_.rows)
    primes.multiply(m_.down(r + 1, j), inverses_.only(r), m_.down(r + 1, r), m_.rows - r - 1);
  update(r, j + 1, 1, panel_end - j - 1, first_row, r);
}

LaneMatrix Echelon::leading_minors() const {
  LaneMatrix minors(*m_.primes, 1, pivots_.rank());
  for (size_t k = 0; k < minors.size(); ++k) {
    minors.set(k, m_(k, pivots_.columns[k]));
    if (k > 0) minors.multiply(k, minors[k - 1]);
  }
  return minors;
}

LaneMatrix Echelon::combinations(const Indices& others) const {
  Primes& primes = *m_.primes;
  const size_t r = pivots_.rank();
  const size_t count = others.size();
  LaneMatrix x(primes, 1, r * count + 1);
  if (count == 0) return x;
  for (size_t k = 0; k < r; ++k) {
    for (size_t c = 0; c < count; ++c)
      others[c] > pivots_.columns[k] ? x.set(k * count + c, m_(k, others[c]))
                                     : x.clear(k * count + c);
  }
  const bool leading = r == 0 || pivots_.columns.back() == r - 1;
  const LaneMatrix gathered(primes, leading ? 0 : r, r);
  for (size_t k = 0; k < gathered.rows; ++k) {
    for (size_t t = k; t < r; ++t) gathered.set(k * r + t, m_(k, pivots_.columns[t]));
  }
  const LaneMatrix& upper = leading ? m_ : gathered;
  const auto rows_of_x = [&](size_t k) {
    return Strided<Digit>{x[k * count], count * primes.width()};
  };
  for (size_t end = r; end > 0;) {
    const size_t first = end - std::min(end, tuning::panel_columns);
    primes.subtract_product(upper.down(first, end), rows_of_x(end), rows_of_x(first), end - first,
                            r - end, count);
    for (size_t k = end; k-- > first;) {
      primes.subtract_product(upper.down(k, k + 1), rows_of_x(k + 1), rows_of_x(k), 1, end - k - 1,
                              count);
      primes.multiply(x.across(0, k * count), inverses_.only(k), x.across(0, k * count), count);
    }
    end = first;
  }
  return x;
}

bool is_odd(Indices order) {
  bool odd = false;
  for (size_t i = 0; i < order.size(); ++i) {
    for (; order[i] != i; odd = !odd) std::swap(order[i], order[order[i]]);
  }
  return odd;
}

LaneMatrix characteristic_polynomial(const LaneMatrix& m) {
  // −M·L = L·H, with L unit lower triangular and H of Hessenberg's form, a column at a time. Row j
  // of `polynomials` is that of the leading block of H of order j.
  Primes& primes = *m.primes;
  const size_t n = m.rows;
  const LaneMatrix one = LaneMatrix::of(primes, 1);
  const LaneMatrix lower = LaneMatrix::zero(primes, n, n);
  const LaneMatrix polynomials = LaneMatrix::zero(primes, n + 1, n + 1);
  const LaneMatrix chains(primes, n, 1);  // the products of the subdiagonal from each row on
  polynomials.set(0, one[0]);
  for (size_t j = 0; j < n; ++j) {
    if (n > 100) report_progress("reducing", static_cast<double>(j) / static_cast<double>(n));
    lower.set(j * n + j, one[0]);
    chains.set(j, one[0]);
    const LaneMatrix h = LaneMatrix::zero(primes, n, 1);
    primes.subtract_product(m.down(0, j), lower.down(j, j), h.down(0, 0), n, n - j, 1);
    for (size_t i = 1; i <= j; ++i)
      primes.subtract_product(lower.down(i, 0), h.down(0, 0), h.down(i, 0), 1, i, 1);
    const size_t next = j + 1;
    primes.subtract_product(lower.down(next, 0), h.down(0, 0), h.down(next, 0), n - next, next, 1);

    primes.multiply(h.down(0, 0), chains.down(0, 0), h.down(0, 0), next);
    std::copy(polynomials(j, 0), polynomials(j, next), polynomials(next, 1));
    primes.subtract_product(h.down(0, 0), polynomials.down(0, 0), polynomials.down(next, 0), 1,
                            next, next);
    if (next == n) break;

    size_t chosen = next;
    while (chosen < n && primes.is_zero(h[chosen])) ++chosen;
    if (chosen < n) {
      for (const LaneMatrix* x : {&m, &lower, &h}) x->swap_rows(next, chosen);
      m.swap_columns(next, chosen);
      primes.require_nonzero(h[next]);
    }
    primes.multiply(chains.down(0, 0), h.only(next), chains.down(0, 0), next);
    primes.invert(h[next]);
    primes.multiply(h.down(next + 1, 0), h.only(next), lower.down(std::min(next + 1, n - 1), next),
                    n - next - 1);
  }
  LaneMatrix coefficients(primes, 1, n + 1);
  std::copy(polynomials(n, 0), polynomials(n + 1, 0), coefficients[0]);
  return coefficients;
}

}  // namespace sunzi::detail
