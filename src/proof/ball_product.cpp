#include "proof/ball_product.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// |A|·rad B + (rad A + 2^−bits·|A|)·(|B| + rad B)
Bounds spread_of_product(const Balls& a, const Balls& b, long bits) {
  Bounds spread =
      a.map([&](const Ball& x) { return x.radius + Bound(x.lead, x.top() - bits); }) * sizes(b);
  if (std::ranges::all_of(b.cells(), [](const Ball& y) { return y.radius.zero(); })) return spread;
  return std::move(spread) + a.map([](const Ball& x) { return x.size(); }) * radii(b);
}

/// The product sums and their cuts each add a sixteenth to the radius at most.
Balls plus_product_of(const Balls* c, const Balls& a, const Balls& b, long bits,
                      const IntegerProduct& elsewhere) {
  Bounds spread = spread_of_product(a, b, bits);
  Grid<long> tolerances(spread.rows, spread.columns, spread.parts);
  for (size_t e = 0, size = spread.size(); e < size; ++e) {
    const bool has_terms = !spread[e].zero();
    if (c != nullptr) spread[e] += (*c)[e].radius + (*c)[e].size().scaled(-bits);
    tolerances[e] = has_terms ? spread[e].top() - 5 : no_terms;
  }
  const Balls sums = cut_sums(a, b, tolerances, bits, elsewhere);
  return generated(
      sums.rows, sums.columns, sums.parts, bits + 8, [&](size_t i, size_t j, Packer& packer) {
        const Bound radius = spread(i, j);
        if (radius.zero()) return Ball();
        return cut_sum(sums(i, j), c != nullptr ? (*c)(i, j) : Ball(), radius.top() - 6, packer)
            .within(radius * Bound(1.125));
      });
}

}  // namespace

Balls product(const Balls& a, const Balls& b, long bits, const IntegerProduct& elsewhere) {
  return plus_product_of(nullptr, a, b, bits, elsewhere);
}

Balls plus_product(const Balls& c, const Balls& a, const Balls& b, long bits) {
  return plus_product_of(&c, a, b, bits, {});
}

Balls scale_columns(const Balls& a, const Balls& factors, long bits) {
  // A few columns at a time, by a diagonal matrix: its zeros cost less than more products would.
  Balls result(a.rows, a.columns, std::max(a.parts, factors.parts));
  for (size_t first = 0; first < a.columns; first += tuning::scaled_columns) {
    const size_t count = std::min(tuning::scaled_columns, a.columns - first);
    const Balls diagonal =
        factors.gathered(count, count, factors.parts, [&](size_t i, size_t j, size_t p) {
          return i == j ? factors.at(0, first + j, p) : Ball();
        });
    result.set_block(0, first, product(a.block(0, first, a.rows, count), diagonal, bits));
  }
  return result;
}

Balls times_number(Balls a, const Balls& number, long bits) {
  const size_t rows = a.rows;
  const size_t columns = std::exchange(a.columns, 1);
  a.rows *= columns;
  Balls x = product(a, number, bits);
  x.rows = rows;
  x.columns = columns;
  return x;
}

double product_work(size_t rows, size_t inner, size_t columns, long bits) {
  const auto m = static_cast<double>(rows);
  const auto k = static_cast<double>(inner);
  const auto n = static_cast<double>(columns);
  const auto width = static_cast<double>(bits);
  // Converting is quadratic in the width of a slice, and joining in their number.
  const double entry =
      width * std::min(width / 60, std::sqrt(width) / 2 + width / 2000) + tuning::ball_entry_work;
  return m * k * n * (width / 7 + 8) + (m * k + k * n + 2 * m * n + 64) * entry;
}

}  // namespace sunzi::detail
