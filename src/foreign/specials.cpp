#include "foreign/specials.hpp"

#include <cmath>

namespace sunzi::detail {
namespace {

using std::size_t;

/// Part p of x times part q of y belongs to part p xor q of the product, and i·i = −1.
double part_product(double x, size_t p, double y, size_t q) { return p + q == 2 ? -x * y : x * y; }

/// Adds the terms whose factor from A is not finite.
void add_left_specials(const Doubles& a, const Doubles& b, Doubles& sums) {
  const double work = static_cast<double>(a.size()) * static_cast<double>(b.columns);
  parallel_for(a.rows, work, [&](size_t i) {
    std::array<bool, 2> all_nan{};  // of the parts of this row of A
    for (size_t c = 0; c < a.columns * a.parts; ++c) {
      const size_t k = c / a.parts;
      const size_t p = c % a.parts;
      const double x = a.at(i, k, p);
      if (std::isfinite(x) || all_nan.at(p)) continue;
      all_nan.at(p) = std::isnan(x);
      for (size_t q = 0; q < b.parts; ++q) {
        for (size_t j = 0; j < b.columns; ++j)
          sums.at(i, j, p ^ q) += part_product(x, p, b.at(k, j, q), q);
      }
    }
  });
}

}  // namespace

Doubles signs_of(const ForeignView& view, const Exacts& values) {
  Doubles signs(view.rows, view.columns, view.parts);
  for (size_t e = 0; e < signs.size(); ++e) {
    const size_t i = e / view.parts / view.columns;
    const size_t j = e / view.parts % view.columns;
    signs[e] =
        special_at(view, i, j, e % view.parts) + part_of(values, i, j, e % view.parts).sign();
  }
  return signs;
}

Doubles special_product(const Doubles& a, const Doubles& b) {
  // A term with two such factors counts twice, to no effect.
  Doubles sums(b.columns, a.rows, std::max(a.parts, b.parts), 0.0);
  add_left_specials(b.transposed(), a.transposed(), sums);
  sums = sums.transposed();
  add_left_specials(a, b, sums);
  return sums;
}

void add_specials(const Exacts& number, const Doubles& x, Doubles& sums) {
  for (size_t p = 0; p < number.parts(); ++p) {
    const int sign = number.cell(0, p).sign();
    for (size_t e = 0; e < x.size() && sign != 0; ++e) {
      if (!std::isfinite(x[e]))
        sums[e / x.parts * sums.parts + (p ^ e % x.parts)] +=
            part_product(sign, p, x[e], e % x.parts);
    }
  }
}

}  // namespace sunzi::detail
