#include "proof/precision.hpp"

#include <fmt/core.h>

#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

class PrecisionLoop {
 public:
  PrecisionLoop(Problem& problem, Goal& goal)
      : problem_(problem),
        report_(goal.report),
        answer_(problem.rows, problem.columns, problem.parts, goal, goal.report) {
    // Of n cells, one is likely to be n times nearer to 0, or to a tie, than most are.
    const long surplus =
        static_cast<long>(std::bit_width(answer_.open().size())) + tuning::surplus_bits;
    for (const bool entrywise : {false, true})
      routes_[entrywise ? 1 : 0] = {bits_in(goal) + surplus, surplus, entrywise};
  }

  Exacts run() && {
    if (answer_.digits() == all_digits || problem_.is_exact_cheaper(work_of(next())))
      settle(HUGE_VAL);
    while (!answer_.open().empty()) attempt(next());
    return std::move(answer_).finish();
  }

 private:
  [[nodiscard]] double work_of(const Precision& route) const {
    return route.bits > most_precision ? HUGE_VAL : problem_.work(route);
  }
  Precision& next() { return work_of(routes_[0]) <= work_of(routes_[1]) ? routes_[0] : routes_[1]; }

  static void raise(Precision& route, long bits) {
    const long most = route.bits < most_precision ? most_precision - route.bits : bits;
    route.bits += std::min(bits, most);
    route.surplus += std::min(bits, most);
  }

  void settle(double work) {
    if (answer_.open().empty()) return;
    problem_.settle(answer_, work);
    answer_.tidy();
    spent_ += work;
  }

  void attempt(Precision& route) {
    if (std::isinf(work_of(route))) {
      settle(problem_.decidable ? HUGE_VAL : problem_.fair_work);
      if (answer_.open().empty() || !std::isinf(work_of(next()))) return;
      throw std::length_error(
          fmt::format("an entry cancels so far that {} bits of working precision do not resolve "
                      "it; take out the part of the matrix that cancels",
                      most_precision));
    }
    spent_ += work_of(route);
    ++report_.iterations;
    const std::optional<Balls> x = problem_.enclose(route);
    Shortfall left{0, true};
    if (x) {
      report_.format = fmt::format("balls of {} bits, with {} errors", route.bits,
                                   route.entrywise ? "entrywise" : "normwise");
      const Stage stage("rounding");
      left = answer_.round(*x);
      answer_.tidy();
      note_loss(*x, route);
      if (answer_.open().empty()) return;
    }
    const long doubled = std::max(route.surplus + tuning::least_raise_bits, route.bits / 4);
    raise(route, std::max(left.bits + route.bits / 16 + 16, left.doubts ? doubled : 0));
    if (!x && !route.entrywise) route.bits = most_precision + 1;  // doubles are too weak
    if (!left.doubts) return;

    settle(std::min(work_of(next()), std::max(spent_, problem_.fair_work)));
    if (x) resolve_doubts(*x, left.underflow);
  }

  void resolve_doubts(const Balls& x, bool underflow) {
    for (const size_t cell : answer_.open()) {
      if (x[cell].most() < problem_.least(cell)) answer_.set(cell, Packed{});
    }
    answer_.tidy();
    const auto is_lost = [&](size_t cell) { return x[cell].most().top() < -most_result_twos; };
    if (underflow) {
      if (std::ranges::none_of(answer_.open(), [&](size_t cell) {
            return is_lost(cell) && answer_.is_nonzero(cell);
          }))
        settle(problem_.fair_work);
      if (std::ranges::any_of(answer_.open(), is_lost)) throw_beyond_exponents();
    }
    if (spent_ + work_of(next()) > problem_.fair_work &&
        answer_.excuse(x, !problem_.decidable, [&](size_t cell) { return problem_.group(cell); }))
      answer_.tidy();
  }

  void note_loss(const Balls& x, const Precision& route) {
    const auto top = [](const Ball& ball) {
      return ball.bits == 0 ? Bound::least_twos : ball.top();
    };
    const long kept = std::min(accuracy(std::ranges::max(x.cells(), {}, top)), route.bits);
    report_.condition = static_cast<double>(route.bits - kept) / place_bits(Radix::ten);
  }

  Problem& problem_;
  Report& report_;
  Answer answer_;
  std::array<Precision, 2> routes_{};
  double spent_ = 0;
};

}  // namespace

void require_digits(size_t digits, bool rational) {
  if (digits == all_digits && !rational)
    throw std::invalid_argument("this result is not rational, so it needs a number of digits");
  if (digits > most_digits) throw std::invalid_argument("digits must be from 1 to 100,000");
}

Exacts prove(Problem& problem, Goal& goal) {
  Exacts result = PrecisionLoop(problem, goal).run();
  if (goal.diagnose) goal.report.condition = problem.condition().value_or(goal.report.condition);
  return result;
}

void Search::run(Goal& goal) {
  fair_work = HUGE_VAL;
  PrecisionLoop(*this, goal).run();
  goal.report.condition = 0;
  goal.report.error = std::max(goal.report.error, -static_cast<double>(goal.digits));
}

}  // namespace sunzi::detail
