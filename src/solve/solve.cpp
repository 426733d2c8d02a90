#include "solve/solve.hpp"

#include <fmt/core.h>

#include "exact/scaling.hpp"
#include "modular/rank.hpp"
#include "product/exacts_product.hpp"
#include "proof/ball_product.hpp"
#include "proof/cut.hpp"
#include "solve/ball_solve.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Input is cut this far below the working precision, so that a modest condition costs no bits.
constexpr long input_guard = 48;

/// X = Qᴴ·(Cᴴ·A·Qᴴ)⁻¹·Cᴴ·B. Each of B, Cᴴ and Qᴴ may be absent, and is then the identity.
struct System {
  Exacts a;
  std::optional<Exacts> b;
  std::optional<Exacts> left{};
  std::optional<Exacts> right{};
};

class Solution : public Problem {
 public:
  explicit Solution(System system)
      : Problem(system.a.columns(), system.b ? system.b->columns() : system.a.rows(),
                std::max(system.a.parts(), system.b ? system.b->parts() : 1)),
        s_(std::move(system)),
        order_(s_.left ? s_.left->rows() : s_.a.rows()),
        own_bits_(std::min(integer_bits(s_.a), 1e15) *
                  (1 + (s_.left ? 1 : 0) + (s_.right ? 1 : 0))) {}

  [[nodiscard]] double work(Precision precision) const override {
    return solution_work(order_, columns, s_.a.parts(), precision, static_cast<long>(own_bits_)) +
           forming_work(precision.bits);
  }

  std::optional<Balls> enclose(Precision precision) override {
    const long bits = precision.bits + input_guard;
    if (is_plain() && 2 * own_bits_ + 512 < static_cast<double>(bits))
      return enclose_short(precision);
    const Balls a = matrix(bits);
    if (!s_.b && !s_.left) return finished(ball_inverse(a, precision), bits);
    if (!s_.left) return finished(ball_solution(a, cut_to_balls(*s_.b, bits), precision), bits);
    const Balls left = cut_to_balls(*s_.left, bits);
    return finished(
        ball_solution(a, s_.b ? product(left, cut_to_balls(*s_.b, bits), bits) : left, precision),
        bits);
  }

  [[nodiscard]] bool is_exact_cheaper(double work) const override {
    const double side_bits =
        s_.b ? integer_bits(transposed(*s_.b)) / static_cast<double>(order_) : 0;
    return is_plain() &&
           exact_work(order_, columns, parts, own_bits_ + side_bits, rows * columns) < work;
  }

  void settle(Answer& answer, double work) override {
    if (!reduction_) {
      saved_ += work;
      if (saved_ < forming_work(static_cast<long>(own_bits_))) return;
      start_reduction(answer);
    }
    const bool proven = reduction_->advance(work);
    const auto index = [&](size_t cell) {
      return answer.row(cell) * sides_.size() + rank_among(sides_, answer.column(cell));
    };
    if (s_.right) {
      if (!proven) return;
      const Exacts x = *s_.right * reduction_->combinations();
      for (const size_t cell : answer.open()) {
        answer.set(cell, part_of(x, answer.row(cell), rank_among(sides_, answer.column(cell)),
                                 answer.part(cell)));
      }
      return;
    }
    const Indices& open = answer.open();
    Indices entries(open.size());
    std::ranges::transform(open, entries.begin(), index);
    entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
    auto next = open.begin();
    const auto open_cell = [&](size_t k, size_t part) -> std::optional<size_t> {
      if (next == open.end() || answer.part(*next) != part ||
          (parts == 2 && index(*next) != entries[k]))
        return std::nullopt;
      return *next++;
    };
    if (proven) {
      return reduction_->values(entries, [&](size_t k, size_t part, Exact x) {
        if (const auto cell = open_cell(k, part)) answer.set(*cell, std::move(x));
      });
    }
    if (reduction_->pivots().rank() < order_) return;
    const std::vector<bool> nonzero = reduction_->nonzero(entries);
    for (size_t k = 0; k < nonzero.size(); ++k) {
      if (const auto cell = open_cell(k / parts, k % parts); cell && nonzero[k])
        answer.mark_nonzero(*cell);
    }
  }

  [[nodiscard]] Bound least(size_t cell) const override {
    if (!reduction_ || s_.right) return {};
    return reduction_->least(cell / parts / columns, rank_among(sides_, cell / parts % columns));
  }

  std::optional<double> condition() override {
    return scaled_condition([&](long bits) { return matrix(bits); });
  }

 private:
  [[nodiscard]] bool is_plain() const { return !s_.left && !s_.right; }
  [[nodiscard]] double forming_work(long bits) const {
    return is_plain() ? 0
                      : product_work(order_, std::max(s_.a.rows(), rows), order_ + columns, bits);
  }

  [[nodiscard]] Balls matrix(long bits) const {
    Balls a = cut_to_balls(s_.a, bits);
    if (s_.left) a = product(cut_to_balls(*s_.left, bits), a, bits);
    return s_.right ? product(a, cut_to_balls(*s_.right, bits), bits) : a;
  }

  [[nodiscard]] std::optional<Balls> finished(std::optional<Balls> x, long bits) const {
    return x && s_.right ? product(cut_to_balls(*s_.right, bits), *x, bits) : x;
  }

  /// Rows of short decimals or fractions are far shorter as integers than when they are cut.
  [[nodiscard]] std::optional<Balls> enclose_short(Precision precision) const {
    const size_t own_parts = s_.a.parts();
    Selection cells(rows, s_.a.width());
    for (size_t e = 0; e < cells.entries.size(); ++e)
      cells.entries[e] = s_.a.cell(e / cells.columns, e % cells.columns);
    const Scaled whole = scale_to_integers(cells, Along::rows);
    const Exacts integers = copied_parts(rows, rows, own_parts, [&](size_t i, size_t j, size_t p) {
      return borrowed(whole.integers(i, j * own_parts + p));
    });
    std::vector<Exact> inverse_units;
    for (const Unit& unit : whole.units)
      inverse_units.push_back({unit.denominator, {}, -unit.exponent});
    const Exacts exact_factors = matrix_of(1, rows, std::move(inverse_units));

    const long bits = precision.bits + input_guard;
    const Balls a = cut_to_balls(integers, bits);
    const Balls factors = cut_to_balls(exact_factors, bits);
    if (s_.b) {
      const Balls sides = scale_columns(cut_to_balls(*s_.b, bits).transposed(), factors, bits);
      return ball_solution(a, sides.transposed(), precision);
    }
    const std::optional<Balls> x = ball_inverse(a, precision);
    return x ? std::optional(scale_columns(*x, factors, bits)) : std::nullopt;
  }

  /// For the columns that have open cells.
  void start_reduction(const Answer& answer) {
    std::vector<bool> has_open(columns);
    for (const size_t cell : answer.open()) has_open[answer.column(cell)] = true;
    for (size_t j = 0; j < columns; ++j) {
      if (has_open[j]) sides_.push_back(j);
    }
    const auto chosen = [&](const Exacts& x) {
      return sides_.size() == columns ? x : submatrix(x, indices(x.rows()), sides_);
    };
    Exacts a = s_.left ? *s_.left * s_.a : s_.a;
    if (s_.right) a = a * *s_.right;
    Exacts b = chosen(s_.b ? *s_.b : s_.left ? *s_.left : identity(order_));
    if (s_.b && s_.left) b = *s_.left * b;
    reduction_.emplace(a, std::move(b));
    if (reduction_->pivots().rank() < order_) require_regular(a);
  }

  System s_;
  size_t order_;
  double own_bits_;
  double saved_ = 0;
  Indices sides_;
  std::optional<Reduction> reduction_;
};

Exacts solved(System system, Goal& goal) {
  Solution problem(std::move(system));
  return prove(problem, goal);
}

void require_same_rows(const Exacts& a, const Exacts& b) {
  if (a.rows() != b.rows()) {
    throw std::invalid_argument(
        fmt::format("A is {}x{} and B is {}x{}: B needs as many rows as A, with a right-hand side "
                    "in each column",
                    a.rows(), a.columns(), b.rows(), b.columns()));
  }
}

/// With independent columns C and rows Q, the pseudo-inverse is Qᴴ·(Cᴴ·A·Qᴴ)⁻¹·Cᴴ.
Exacts least_squares(const Exacts& a, const std::optional<Exacts>& b, Goal& goal) {
  require_digits(goal.digits, true);
  const Pivots pivots = find_pivots(a);
  const size_t sides = b ? b->columns() : a.rows();
  if (pivots.rank() == 0 || sides == 0)
    return with_parts(RationalMatrix(a.columns(), sides), std::max(a.parts(), b ? b->parts() : 1));
  System system{a, b};
  if (pivots.rank() < a.rows())
    system.left = adjoint(submatrix(a, indices(a.rows()), pivots.columns));
  if (pivots.rank() < a.columns())
    system.right = adjoint(submatrix(a, pivots.rows, indices(a.columns())));
  return solved(std::move(system), goal);
}

}  // namespace

Exacts solve(const Exacts& a, const Exacts& b, Goal& goal) {
  require_square(a, "solve (unlike lstsq)");
  require_same_rows(a, b);
  require_digits(goal.digits, true);
  if (a.rows() > 0 && b.columns() > 0) return solved({a, b}, goal);
  require_regular(a);
  return with_parts(b, a.parts());
}

Exacts inv(const Exacts& a, Goal& goal) {
  require_square(a, "inv");
  require_digits(goal.digits, true);
  return a.rows() == 0 ? a : solved({a, std::nullopt}, goal);
}

Exacts lstsq(const Exacts& a, const Exacts& b, Goal& goal) {
  require_same_rows(a, b);
  return least_squares(a, b, goal);
}

Exacts pinv(const Exacts& a, Goal& goal) { return least_squares(a, std::nullopt, goal); }

}  // namespace sunzi::detail
