// Normwise, det A = det A₁₁·det(A₂₂ − A₂₁·A₁₁⁻¹·A₁₂) in balls, down to blocks that are cheaper to
// take exactly. Entrywise, it is the product of the pivots of an elimination.
#include "modular/rank.hpp"
#include "proof/ball_product.hpp"
#include "proof/cut.hpp"
#include "solve/ball_solve.hpp"
#include "solve/schur.hpp"
#include "solve/solve.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The exact determinant of the middles, once each row is cut. That of any matrix in the ball
/// differs from it by at most Π (‖aᵢ‖ + ‖δᵢ‖) − Π ‖aᵢ‖, by Hadamard's bound on each term.
Balls small_determinant(const Balls& a, long bits) {
  std::vector<long> units(a.rows);
  Bound lengths(1);
  Bound error;
  for (size_t i = 0; i < a.rows; ++i) {
    Bound squares;
    Bound radius;
    for (const Ball& x : a.row(i)) {
      squares += x.size() * x.size();
      radius += x.radius;
    }
    const Bound length = sqrt(squares);
    units[i] = std::max({length.top() - bits, radius.top() - 8, Bound::least_twos});
    radius += Bound(static_cast<double>(a.width()), units[i]);
    error = error * (length + radius) + lengths * radius;
    lengths = lengths * length;
  }
  const Balls integers =
      generated(a.rows, a.rows, a.parts, bits, [&](size_t i, size_t c, Packer& packer) {
        return cut_sum(a(i, c), {}, units[i], packer).scaled(-units[i]);
      });
  const std::array<Exact, 2> value =
      ExactDeterminant(exact_middles(integers)).advance(HUGE_VAL).value();
  const long twos = Bound::power(std::accumulate(units.begin(), units.end(), 0L)).top() - 1;
  return generated(1, 1, a.parts, bits, [&](size_t, size_t p, Packer& packer) {
    return cut_sum(ball_of(value[p].numerator, twos, packer), {}, error.top() - 8, packer)
        .within(error * Bound(1.01));
  });
}

bool is_small(size_t order, Precision precision) {
  return order <= tuning::exact_block_order &&
         static_cast<long>(order) * precision.bits <= tuning::exact_block_bits;
}

std::optional<Balls> ball_determinant(const Balls& a, Precision precision) {
  if (a.rows == 1) return a;
  if (is_small(a.rows, precision)) return small_determinant(a, precision.bits);
  const size_t h = a.rows / 2;
  const size_t rest = a.rows - h;
  const Balls corner = a.block(0, 0, h, h);
  std::optional<Balls> second;
  if (const auto inverse = ball_inverse(corner, precision)) {
    const Balls x = product(*inverse, a.block(0, h, h, rest), precision.bits);
    second = ball_determinant(
        plus_product(a.block(h, h, rest, rest), -a.block(h, 0, rest, h), x, precision.bits),
        precision);
  }
  const std::optional<Balls> first = second ? ball_determinant(corner, precision) : std::nullopt;
  if (!first) return std::nullopt;
  return product(*first, *second, precision.bits);
}

std::optional<Balls> product_of_pivots(const Balls& a, Precision precision) {
  const auto entries =
      schur_entries(a, a.rows, false, precision, [](size_t, const Ball&) { return true; });
  if (!entries) return std::nullopt;
  Balls x = entries->block(0, 0, 1, 1);
  for (size_t k = 1; k < a.rows; ++k) x = product(x, entries->block(k, k, 1, 1), precision.bits);
  return x;
}

class Determinant : public Problem {
 public:
  explicit Determinant(Exacts a) : Problem(1, 1, a.parts()), a_(std::move(a)) {}

  [[nodiscard]] double work(Precision precision) const override {
    precision = guarded(precision);
    if (precision.entrywise)
      return solution_work(a_.rows(), 0, parts, precision, precision.bits) / 4 +
             schur_work(a_.rows(), parts, precision);
    double total = 0;
    double count = 1;
    size_t order = a_.rows();
    for (; order > 1 && !is_small(order, precision); order = (order + 1) / 2, count *= 2) {
      const size_t h = order / 2;
      total +=
          count * (solution_work(h, h, parts, precision, precision.bits) +
                   static_cast<double>(2 * parts * parts) * product_work(h, h, h, precision.bits));
    }
    return total + product_work(a_.rows(), a_.rows(), 0, 0) +
           count *
               exact_work(order, 0, parts, order > 1 ? static_cast<double>(precision.bits) : 0, 0);
  }

  std::optional<Balls> enclose(Precision precision) override {
    precision = guarded(precision);
    require_ball_memory(4 * static_cast<double>(a_.rows() * a_.width()), precision.bits,
                        "the determinant");
    const Balls a = cut_to_balls(a_, precision.bits);
    const std::optional<Indices> order = stable_rows(a, precision);
    if (!order) return std::nullopt;
    const Stage stage("eliminating");
    std::optional<Balls> x = (precision.entrywise ? product_of_pivots : ball_determinant)(
        a.select_rows(*order), precision);
    if (!x) return std::nullopt;
    if (parts == 2 && !find_asymmetry(a_)) (*x)[1] = {};
    return is_odd(*order) ? -*x : *x;
  }

  [[nodiscard]] bool is_exact_cheaper(double work) const override {
    return exact_work(a_.rows(), 0, parts, integer_bits(a_), 0) < work;
  }

  void settle(Answer& answer, double work) override {
    if (!exact_) exact_.emplace(a_);
    std::optional<std::array<Exact, 2>> value = exact_->advance(work);
    singular_ = value && (*value)[0].zero() && (*value)[1].zero();
    for (const size_t p : answer.open()) {
      if (value) answer.set(p, std::move((*value)[p]));
      if (!value && (parts == 1 || exact_->nonzero()[p])) answer.mark_nonzero(p);
    }
  }

  std::optional<double> condition() override {
    return singular_ ? HUGE_VAL
                     : scaled_condition([&](long bits) { return cut_to_balls(a_, bits); });
  }

 private:
  /// With the bits that a random matrix loses.
  [[nodiscard]] Precision guarded(Precision precision) const {
    long lost = precision.entrywise ? schur_loss(a_.rows(), precision) : 0;
    for (size_t order = a_.rows(); order > 12 && !precision.entrywise; order /= 2)
      lost += 3 * static_cast<long>(std::bit_width(order)) - 2;
    return {precision.bits + lost + 12, precision.surplus + lost + 12, precision.entrywise};
  }

  Exacts a_;
  std::optional<ExactDeterminant> exact_;
  bool singular_ = false;
};

}  // namespace

Exacts det(const Exacts& a, Goal& goal) {
  require_square(a, "det");
  require_digits(goal.digits, true);
  if (a.rows() == 0) return with_parts(identity(1), a.parts());
  Determinant problem(a);
  return prove(problem, goal);
}

}  // namespace sunzi::detail
