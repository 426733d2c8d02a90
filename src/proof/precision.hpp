// The precision loop, which every proven function runs. It gives each route about as much work as
// the others, so a result costs a small multiple of what its best route takes.
#pragma once

#include "proof/answer.hpp"

namespace sunzi::detail {

/// The most bits of a ball, and the most digits of a result.
inline constexpr long most_precision = 1L << 20;
inline constexpr std::size_t most_digits = 100'000;

/// In digit multiply-adds: about ten seconds.
inline constexpr double usual_fair_work = 3e11;

/// What a caller wants, and what it is told.
struct Goal : Target {
  [[nodiscard]] const Target& target() const { return *this; }

  bool diagnose = false;  ///< whether the report's condition is worth work of its own
  Report report{};
};

struct Precision {
  long bits;
  long surplus;  ///< those of the bits that the digits do not need
  /// Whether each cell gets an error of its own size. That costs more than errors of the size of
  /// the largest after scaling, which also need a condition number that doubles can bear.
  bool entrywise;
};

class Problem {
 public:
  Problem(std::size_t row_count, std::size_t column_count, std::size_t part_count)
      : rows(row_count), columns(column_count), parts(part_count) {}
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  /// What `enclose` costs, in digit multiply-adds; infinite if there is no such route.
  [[nodiscard]] virtual double work(Precision precision) const = 0;
  /// Balls that hold the result, or nothing if the precision is too low to prove any.
  virtual std::optional<Balls> enclose(Precision precision) = 0;

  /// Whether the exact route costs less than that, by a quick estimate.
  [[nodiscard]] virtual bool is_exact_cheaper(double /*work*/) const { return false; }
  /// Settles what exact arithmetic can for about that much more work, which may be infinite.
  virtual void settle(Answer& answer, double work) = 0;
  /// The cell is 0 or at least this large. Only asked after `settle`.
  [[nodiscard]] virtual Bound least(std::size_t /*cell*/) const { return {}; }

  /// 0 or 1: the matrix that the cell belongs to, if the result holds two.
  [[nodiscard]] virtual std::size_t group(std::size_t /*cell*/) const { return 0; }
  /// log₁₀ of the condition number, if the digits lost do not tell it.
  virtual std::optional<double> condition() { return std::nullopt; }

  const std::size_t rows;
  const std::size_t columns;
  const std::size_t parts;
  /// Whether `settle` ends with every cell, given the work. No tie is then left in doubt.
  bool decidable = true;
  /// The work that is fair before a cell is only proven to be very near to 0 or to a tie.
  double fair_work = usual_fair_work;
};

/// A problem whose result is no matrix of cells that are decided one by one.
class Search : public Problem {
 public:
  Search() : Problem(1, 1, 1) {}

  /// These tell whether the search is over.
  virtual bool attempt(Precision precision) = 0;
  virtual bool attempt_exactly(double work) = 0;
  void run(Goal& goal);

 private:
  std::optional<Balls> enclose(Precision precision) final {
    return Balls(1, 1, 1, attempt(precision) ? Ball() : Ball().within(Bound(1)));
  }
  void settle(Answer& answer, double work) final {
    if (attempt_exactly(work)) answer.set(0, Packed{});
  }
};

/// Throws std::invalid_argument unless the digits are from 1 to most_digits, or all_digits for a
/// function whose results are rational.
void require_digits(std::size_t digits, bool rational);

/// The correctly rounded result. The report gains what it took.
Exacts prove(Problem& problem, Goal& goal);

}  // namespace sunzi::detail
