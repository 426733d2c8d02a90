#include "spectral/log_determinant.hpp"

#include "modular/rank.hpp"
#include "product/exacts_product.hpp"
#include "proof/cut.hpp"
#include "solve/ball_solve.hpp"
#include "solve/solve.hpp"
#include "spectral/elementary.hpp"

namespace sunzi::detail {
namespace {

class LogDeterminant : public Problem {
 public:
  explicit LogDeterminant(Exacts a) : Problem(1, 2, a.parts()), a_(std::move(a)) {}

  [[nodiscard]] double work(Precision precision) const override {
    return precision.entrywise
               ? HUGE_VAL
               : solution_work(a_.rows(), a_.rows(), parts, precision, precision.bits);
  }

  std::optional<Balls> enclose(Precision precision) override {
    Goal goal{static_cast<std::size_t>(precision.bits) / 3};
    const Exacts value = exact_ ? *exact_ : det(a_, goal);
    Balls x(1, 2, parts, Ball());
    if (value.is_zero(0, 0)) return x;
    Balls d = cut_to_balls(value, precision.bits);
    const Bound size = d[0].size() + d[parts - 1].size();
    for (Ball& part : d.cells()) {
      if (!exact_)
        part.radius +=
            (goal.report.unproven_zeros > 0 ? size : part.size()).scaled(-precision.bits);
    }
    d.columns = std::exchange(d.parts, 1);
    const Real real(d.block(0, 0, 1, 1), precision.bits);
    const Real imaginary = parts == 1 ? 0 : Real(d.block(0, 1, 1, 1), precision.bits);
    const Real square = real * real + imaginary * imaginary;
    const Real length = sqrt(square);
    x.columns = 2 * std::exchange(x.parts, 1);
    x.set_block(0, 0, (real / length).matrix);
    if (parts == 2) x.set_block(0, 1, (imaginary / length).matrix);
    x.set_block(0, parts, log(square).scaled(-1).matrix);
    x.columns = 2;
    x.parts = parts;
    return x;
  }

  /// A logarithm is rational only if it is 0.
  void settle(Answer& answer, double work) override {
    if (exact_) return;
    if (!determinant_) determinant_.emplace(a_);
    std::optional<std::array<Exact, 2>> value = determinant_->advance(work);
    if (!value) return;
    exact_ = Exacts::of_parts(
        parts, [&](std::size_t p) { return matrix_of(1, 1, std::vector{(*value)[p]}); });
    const Exact square = unpacked((*exact_ * conjugate(*exact_)).cell(0, 0));
    for (const std::size_t cell : answer.open()) {
      if (cell >= parts) {
        square == Exact{1, {}} ? answer.set(cell, Packed{}) : answer.mark_nonzero(cell);
        continue;
      }
      const Exact& part = (*value)[cell];
      const mpz_class below = part.has_denominator() ? part.denominator : 1;
      answer.set_root(
          cell,
          {part.numerator * part.numerator * (square.has_denominator() ? square.denominator : 1),
           below * below * square.numerator, 2 * part.exponent - square.exponent},
          sgn(part.numerator) < 0);
    }
  }

 private:
  Exacts a_;
  std::optional<ExactDeterminant> determinant_;
  std::optional<Exacts> exact_;
};

}  // namespace

Exacts slogdet(const Exacts& a, Goal& goal) {
  require_square(a, "slogdet");
  require_digits(goal.digits, false);
  if (a.rows() == 0) return with_parts(RationalMatrix{{1, 0}}, a.parts());
  LogDeterminant problem(a);
  problem.decidable = false;
  return prove(problem, goal);
}

}  // namespace sunzi::detail
