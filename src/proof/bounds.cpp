#include "proof/bounds.hpp"

#include <fmt/core.h>

#include "proof/doubles.hpp"
#include "sunzi/error.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Σ x[k]·y[k·step], in units of its largest term.
Bound dot(std::span<const Bound> x, const Bound* y, size_t step) {
  const long none = 2 * Bound::least_twos;
  long top = none;
  for (size_t k = 0; k < x.size(); ++k) top = std::max(top, x[k].top() + y[k * step].top());
  if (top == none) return {};
  double sum = 0;
  for (size_t k = 0; k < x.size(); ++k) {
    const long own = std::max(x[k].top() + y[k * step].top(), top - 60);
    sum += x[k].mantissa() * y[k * step].mantissa() * two_to(own - top);
  }
  return Bound(sum * (1 + sum_error(x.size())), top);
}

/// Each cell over the unit of its row, or of its column, which is the top of the largest.
Doubles in_line_units(const Bounds& a, bool by_rows, std::vector<long>& tops) {
  tops.assign(by_rows ? a.rows : a.width(), Bound::least_twos);
  const size_t width = a.width();
  for (size_t i = 0; i < a.rows; ++i) {
    const Bound* const row = &a(i, 0);
    if (by_rows) tops[i] = std::max(tops[i], std::ranges::max(a.row(i), {}, &Bound::top).top());
    for (size_t c = 0; c < width && !by_rows; ++c) tops[c] = std::max(tops[c], row[c].top());
  }
  Doubles x(a.rows, width);
  for (size_t i = 0; i < a.rows; ++i) {
    const Bound* const row = &a(i, 0);
    double* const to = &x(i, 0);
    for (size_t c = 0; c < width; ++c)
      to[c] = row[c].over(tops[by_rows ? i : c], least_double_twos);
  }
  return x;
}

}  // namespace

void throw_beyond_exponents() {
  throw Overflow(fmt::format(
      "overflow: a decimal exponent is beyond ±{:.0e}; scale the input, or shift its diagonal",
      static_cast<double>(most_result_tens)));
}

Bounds operator*(const Bounds& a, const Bounds& b) {
  const RightFactor right(a, b);
  const size_t width = right->width();
  Bounds c(a.rows, right->columns, right->parts, Bound());
  if (a.size() == 0 || width == 0) return c;
  if (a.width() <= tuning::direct_bound_terms || a.size() * width <= tuning::direct_bound_work) {
    for (size_t i = 0; i < a.rows; ++i) {
      for (size_t j = 0; j < width; ++j) c(i, j) = dot(a.row(i), &(*right)(0, j), width);
    }
    return c;
  }
  std::vector<long> rows;
  std::vector<long> columns;
  const Doubles sums = in_line_units(a, true, rows) * in_line_units(*right, false, columns);
  const double slack = 1 + 2 * sum_error(a.width());
  const double tight = two_to(least_double_twos + 60);  // above the cells that were raised
  std::vector<Indices> loose(width);
  for (size_t i = 0; i < a.rows; ++i) {
    for (size_t j = 0; j < width; ++j) {
      const double sum = sums[i * width + j];
      if (sum >= tight) c[i * width + j] = Bound(sum * slack, rows[i] + columns[j]);
      if (sum < tight && sum != 0) loose[j].push_back(i);
    }
  }
  std::vector<Bound> column(a.width());
  for (size_t j = 0; j < width; ++j) {
    for (size_t k = 0; k < column.size() && !loose[j].empty(); ++k) column[k] = (*right)(k, j);
    for (const size_t i : loose[j]) c(i, j) = dot(a.row(i), column.data(), 1);
  }
  return c;
}

Bounds operator+(Bounds a, const Bounds& b) {
  for (size_t e = 0, size = a.size(); e < size; ++e) a[e] += b[e];
  return a;
}

Bounds operator*(Bounds a, Bound factor) {
  for (Bound& x : a.cells()) x = x * factor;
  return a;
}

Bound largest(const Bounds& a) {
  Bound most;
  for (const Bound x : a.cells()) most = std::max(most, x);
  return most;
}

Bound row_norm(const Bounds& a) {
  Bound most;
  for (size_t i = 0; i < a.rows; ++i)
    most = std::max(most, std::accumulate(a.row(i).begin(), a.row(i).end(), Bound()));
  return most;
}

Bound contraction(const Bounds& g) {
  // For any positive v, the largest (G·v)ᵢ/vᵢ is one (Collatz and Wielandt).
  Bounds v(g.rows, 1, g.parts, Bound(1));
  Bound best = Bound::power(Bound::most_twos / 2);
  for (int step = 0; step < 4; ++step) {
    Bounds next = g * v;
    Bound ratio;
    for (size_t e = 0; e < v.size(); ++e) ratio = std::max(ratio, next[e] / v[e]);
    best = std::min(best, ratio);
    v = std::move(next);
  }
  return best;
}

std::optional<Bounds> neumann_sum(Bounds g, Bounds z) {
  // (I − G)⁻¹·Z = (I − G²)⁻¹·(Z + G·Z), and if G·Z ≤ Z/2, each term is half the last at most.
  for (int step = 0; step < 40; ++step) {
    const Bounds more = g * z;
    bool shrinks = true;
    for (size_t e = 0; e < z.size() && shrinks; ++e) shrinks = !(z[e] < more[e].scaled(1));
    if (shrinks) return std::move(z) + more * Bound(2);
    z = std::move(z) + more;
    g = g * g;
  }
  return std::nullopt;
}

}  // namespace sunzi::detail
