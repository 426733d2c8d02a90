#include "solve/ball_solve.hpp"

#include "proof/ball_product.hpp"
#include "proof/paths.hpp"
#include "solve/first_inverse.hpp"
#include "solve/jordan.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

bool is_zero_entry(const Balls& a, size_t i, size_t j) {
  return a.at(i, j).zero() && a.at(i, j, a.parts - 1).zero();
}

/// Each row is the equation of the unknown that it is matched with. An unknown is zero unless a
/// chain of equations leads to it from a right-hand side that is not.
template <class IsZero>
void clear_unreached(Balls& x, const Balls& a, const Scaling& scaling, const IsZero& is_zero_side) {
  std::optional<Paths> paths;
  for (size_t c = 0; c < x.columns; ++c) {
    Indices sources;
    for (size_t j = 0; j < a.rows && (scaling.has_zeros || sources.empty()); ++j) {
      if (!is_zero_side(scaling.row_of[j], c)) sources.push_back(j);
    }
    if (sources.size() == a.rows || (!scaling.has_zeros && !sources.empty())) continue;
    if (!paths)
      paths.emplace(a.rows,
                    [&](size_t k, size_t j) { return !is_zero_entry(a, scaling.row_of[j], k); });
    const std::vector<bool> reached = paths->from(std::move(sources));
    for (size_t j = 0; j < x.rows; ++j) {
      if (!reached[j]) std::fill_n(&x.at(j, c), x.parts, Ball());
    }
  }
}

double newton_work(size_t order, long bits) {
  return 2.2 * product_work(order, order, order, bits);
}

double stepping_work(size_t order, size_t sides, long bits, long own_bits) {
  const auto n = static_cast<double>(order);
  const auto k = static_cast<double>(sides);
  const auto width = static_cast<double>(std::min(bits, own_bits) + 60);
  const double step = n * n * (k + 2) * (width / 14 + 4) +
                      n * k * (5 * tuning::ball_entry_work + 8 * width + static_cast<double>(bits));
  return product_work(order, order, 0, std::min(bits, own_bits)) +
         (step + 1e5) * (static_cast<double>(bits) / 36 + 1);
}

long widest_middle(const Balls& a) {
  long low = 0;
  for (const Ball& x : a.cells()) low = std::min(low, x.bits != 0 ? x.exponent : 0);
  return -low;
}

std::optional<Balls> inverse_by(const Balls& a, const Scaling& scaling, const FirstInverse& first,
                                long bits) {
  std::optional<Balls> x = refined_inverse(a, first, bits);
  if (x) clear_unreached(*x, a, scaling, std::not_equal_to());
  return x;
}

}  // namespace

void require_ball_memory(double cells, long bits, std::string_view what) {
  require_memory(cells * (sizeof(Ball) + 8 + static_cast<double>(bits) / 8), what);
}

std::optional<Balls> ball_inverse(const Balls& a, Precision precision) {
  if (a.rows == 1) return reciprocal(a, precision.bits);
  require_ball_memory(6 * static_cast<double>(a.size()), precision.bits, "the inverse");
  const std::optional<Scaling> scaling = Scaling::of(a);
  if (!scaling) return std::nullopt;
  const Balls unit_a = scaling->applied(a);
  std::optional<Balls> x;
  if (precision.entrywise) {
    x = entrywise_inverse(unit_a, *scaling, precision);
  } else if (const auto first = FirstInverse::of(unit_a)) {
    x = inverse_by(unit_a, *scaling, *first, precision.bits);
  }
  if (!x) return std::nullopt;
  return scaled(std::move(*x), scaling->columns, scaling->rows, -1);
}

std::optional<Balls> ball_solution(const Balls& a, const Balls& b, Precision precision) {
  if (a.parts > b.parts) return ball_solution(a, b.with_parts(2), precision);
  if (precision.entrywise || a.rows == 1) {
    const std::optional<Balls> inverse = ball_inverse(a, precision);
    if (!inverse) return std::nullopt;
    return product(*inverse, b, precision.bits);
  }
  const std::optional<Scaling> scaling = Scaling::of(a);
  if (!scaling) return std::nullopt;
  const Balls unit_a = scaling->applied(a);
  const auto first = FirstInverse::of(unit_a);
  if (!first) return std::nullopt;
  Balls sides = scaled(b, scaling->rows, {}, -1);
  sides.columns = b.width() / a.parts;  // the parts of B are separate problems for a real A
  sides.parts = a.parts;

  std::optional<Balls> x;
  const long own_bits = std::min(widest_middle(unit_a), precision.bits);
  if (stepping_work(a.rows, sides.columns, precision.bits, own_bits) <
      newton_work(a.rows, precision.bits) +
          product_work(a.rows, a.rows, sides.columns, precision.bits)) {
    require_ball_memory(static_cast<double>(a.size()), 2 * own_bits, "solving");
    require_ball_memory(4 * static_cast<double>(b.size()), precision.bits, "the solution");
    x = refined_solution(unit_a, *first, sides, precision.bits);
    clear_unreached(*x, unit_a, *scaling,
                    [&](size_t i, size_t c) { return is_zero_entry(sides, i, c); });
  } else {
    require_ball_memory(static_cast<double>(6 * a.size() + 4 * b.size()), precision.bits,
                        "solving");
    const long bits = precision.bits + first->norm.top() + 4;
    x = inverse_by(unit_a, *scaling, *first, bits);
    if (!x) return std::nullopt;
    x = product(*x, sides, bits);
  }
  x->columns = b.columns;
  x->parts = b.parts;
  return scaled(std::move(*x), scaling->columns, {}, -1);
}

std::optional<Indices> stable_rows(const Balls& a, Precision precision) {
  const std::optional<Scaling> scaling = Scaling::of(a);
  if (!scaling) return std::nullopt;
  const Balls unit_a = scaling->applied(a);
  if (!precision.entrywise) return guess_pivot_rows(doubles_of(unit_a));
  const long bits = rough_bits(precision);
  Indices rows = jordan_pivots(unit_a, bits, matched_pivots(*scaling));
  if (rows.size() < a.rows) return std::nullopt;
  return rows;
}

double solution_work(size_t order, size_t sides, size_t parts, Precision precision, long own_bits) {
  const auto n = static_cast<double>(order);
  const auto fields = static_cast<double>(parts * parts);
  const double product = product_work(order, order, sides, precision.bits);
  if (precision.entrywise) {
    const long first = rough_bits(precision);
    return fields * (product_work(order, order, order, first) * (1 + std::log2(n)) +
                     4 * n * product_work(0, 0, 0, first) + 2 * newton_work(order, precision.bits) +
                     product);
  }
  return fields * (8 * n * n * n +
                   std::min(stepping_work(order, sides, precision.bits, own_bits),
                            newton_work(order, precision.bits) + (sides == order ? 0 : product)));
}

std::optional<double> scaled_condition(const std::function<Balls(long)>& balls) {
  for (long bits = 64; bits <= most_precision; bits *= 2) {
    const Balls a = balls(bits);
    const std::optional<Scaling> scaling = Scaling::of(a);
    if (!scaling) return std::nullopt;
    const Balls unit_a = scaling->applied(a);
    const auto in_digits = [](Bound norm) {
      return std::max(norm.bits(), 0.0) / place_bits(Radix::ten);
    };
    if (bits == 64) {
      if (const auto first = FirstInverse::of(unit_a)) return in_digits(first->norm);
    } else if (const auto x = entrywise_inverse(unit_a, *scaling, {bits, bits, true})) {
      return in_digits(row_norm(sizes(*x)));
    } else if (solution_work(a.rows, 0, a.parts, {bits, bits, true}, bits) > usual_fair_work / 8) {
      return static_cast<double>(bits) / 2 / place_bits(Radix::ten);  // at least
    }
  }
  return std::nullopt;
}

}  // namespace sunzi::detail
