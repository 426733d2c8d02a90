#include "modular/rank.hpp"
#include "product/exacts_product.hpp"
#include "proof/cut.hpp"
#include "solve/ball_solve.hpp"
#include "solve/solve.hpp"
#include "spectral/powers.hpp"
#include "spectral/squaring.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Aᵏ exactly, unless that takes more than the work.
std::optional<Exacts> exact_power(const Exacts& a, std::uint64_t k, double work) {
  using Maybe = std::optional<Exacts>;
  double before = HUGE_VAL;
  auto squarings = static_cast<int>(std::bit_width(k)) - 1;
  return by_squaring(Maybe(a), Maybe(a), k, [&](const Maybe& x, const Maybe& y) -> Maybe {
    if (!x || !y) return std::nullopt;
    report_progress("multiplying", 1 - squarings / static_cast<double>(std::bit_width(k)));
    const double cost = exact_product_work(*x, *y);
    double ahead = 1;
    if (&x == &y) {  // long entries that have doubled go on doubling
      const double bits = integer_bits(*x);
      if (bits > 1e4 && bits > 1.9 * std::exchange(before, bits)) ahead = std::exp2(squarings - 1);
      --squarings;
      if (std::isinf(work))
        require_memory(static_cast<double>(x->rows() * x->width()) * bits * ahead * 2,
                       "the exact power");
      if (std::isinf(work) &&
          (std::isinf(cost) || bits * ahead > static_cast<double>(most_packed_places) / 4))
        throw NoMemory(
            "the exact power would have over 20 million digits in an entry; ask for digits");
    }
    if (cost * ahead > work) return std::nullopt;
    work -= cost;
    return shortened(*x * *y);
  });
}

class Power : public Problem {
 public:
  Power(Exacts a, Plain k, const PowerHelpers& helpers)
      : Problem(a.rows(), a.rows(), a.parts()),
        a_(std::move(a)),
        k_(k),
        helpers_(helpers),
        products_(static_cast<size_t>(std::bit_width(k.size)) +
                  static_cast<size_t>(std::popcount(k.size)) - 2),
        own_bits_(integer_bits(a_) * static_cast<double>(k.negative ? 2 * rows : 1)),
        lost_(static_cast<long>(std::bit_width(k.size)) * (k.negative ? 3 : loss_of_product(a_)) +
              static_cast<long>(products_) / 2 + (k.negative ? 24 : 0)) {
    decidable = exact_work() < 30 * fair_work;
  }

  [[nodiscard]] double work(Precision precision) const override {
    if (!precision.entrywise && !k_.negative && !is_shared(precision)) return HUGE_VAL;
    precision.bits += lost_;
    const size_t dealt = helpers_.product && !is_shared(precision) ? 3 : 1;
    return static_cast<double>((products_ + 1) * dealt * parts * parts) *
               product_work(rows, rows, rows, precision.bits) +
           (k_.negative ? solution_work(rows, rows, parts, precision, precision.bits) : 0);
  }

  std::optional<Balls> enclose(Precision precision) override {
    precision.bits += lost_;
    require_ball_memory(static_cast<double>((is_shared(precision) ? 2 : 6) * rows * a_.width()),
                        precision.bits, "the powers of the matrix");
    std::optional<Balls> x = cut_to_balls(a_, precision.bits + (k_.negative ? 48 : 0));
    if (k_.negative) x = ball_inverse(*x, precision);
    if (x && is_shared(precision)) {
      const auto each = static_cast<long>(std::bit_width(rows));
      return helpers_.normwise(*x, k_.size, precision.bits + each * static_cast<long>(products_));
    }
    x = by_squaring(x, x, k_.size, Squaring(precision.bits, products_, helpers_.product));
    for (size_t i = 0; x && i < rows && parts == 2 && (i > 0 || !find_asymmetry(a_)); ++i)
      x->at(i, i, 1) = {};
    return x;
  }

  [[nodiscard]] bool is_exact_cheaper(double work) const override {
    return !helpers_.product && !k_.negative && exact_work() < work;
  }

  void settle(Answer& answer, double work) override {
    if (k_.negative && !std::exchange(regular_, true)) require_regular(a_);
    // Only what the open cells depend on.
    const Indices some = indices_between(a_, answer);
    Exacts base = submatrix(a_, some, some);
    if (!std::isinf(work) && !std::exchange(tested_, true)) mark_nonzero(answer);
    if (k_.negative) {
      if (detail::exact_work(some.size(), some.size(), parts, integer_bits(base),
                             some.size() * some.size()) > 4 * work)
        return;
      base = submatrix(exact_inverse(), some, some);
    }
    const std::optional<Exacts> x = exact_power(base, k_.size, work);
    for (size_t k = 0; x && k < answer.open().size(); ++k) {
      const size_t cell = answer.open()[k];
      answer.set(cell, part_of(*x, rank_among(some, answer.row(cell)),
                               rank_among(some, answer.column(cell)), answer.part(cell)));
    }
  }

 private:
  [[nodiscard]] bool is_shared(Precision precision) const {
    return helpers_.normwise && !precision.entrywise && parts == 1;
  }
  [[nodiscard]] double exact_work() const {
    const double bits =
        (own_bits_ + std::log2(static_cast<double>(rows))) * static_cast<double>(k_.size) / 2;
    if (bits > 1e7) return HUGE_VAL;
    return static_cast<double>(parts * parts) *
           (1.5 * product_work(rows, rows, rows, static_cast<long>(bits)) +
            static_cast<double>(products_) * product_work(rows, rows, rows, 0));
  }

  const Exacts& exact_inverse() {
    Goal exactly{all_digits};
    if (!inverse_) inverse_ = shortened(inv(a_, exactly));
    return *inverse_;
  }

  void mark_nonzero(Answer& answer) const {
    const IntegerForm form = IntegerForm::plain(k_.negative ? beside(a_, identity(rows)) : a_);
    Images images(parts, 3 * form.entries(), 1, [&](Primes& primes) {
      LaneMatrix m = form.image(primes);
      Pivots pivots;
      if (k_.negative) {
        const Echelon echelon(std::move(m), rows);
        pivots = echelon.pivots();
        m = pivots.rank() == rows ? echelon.combinations(index_range(rows, 2 * rows))
                                  : LaneMatrix::zero(primes, rows, rows);
        m.rows = m.columns = rows;
      }
      return Image{pivots, by_squaring(m, m.copy(), k_.size, opposite_product)};
    });
    images.extend(1);
    const std::vector<bool> nonzero = images.nonzero(indices(rows * rows));
    for (const size_t cell : answer.open()) {
      if (nonzero[cell]) answer.mark_nonzero(cell);
    }
  }

  Exacts a_;
  Plain k_;
  const PowerHelpers& helpers_;
  size_t products_;
  double own_bits_;
  long lost_;
  bool regular_ = false;
  bool tested_ = false;
  std::optional<Exacts> inverse_;
};

}  // namespace

Exacts power(const Exacts& a, std::int64_t exponent, Goal& goal, const PowerHelpers& helpers) {
  require_square(a, "power");
  require_digits(goal.digits, true);
  if (exponent == 0) return with_parts(identity(a.rows()), a.parts());
  if (exponent == 1) return rounded(a, goal);
  if (exponent == -1) return inv(a, goal);
  try {
    return by_blocks(a, goal, [&](const Exacts& block, Goal& own) {
      Power problem(block, Plain(exponent), helpers);
      return prove(problem, own);
    });
  } catch (const SingularMatrix&) {  // with the rank of a block
    throw SingularMatrix(find_pivots(a).rank(), a.rows());
  }
}

}  // namespace sunzi::detail
