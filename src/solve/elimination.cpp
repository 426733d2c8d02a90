#include "solve/elimination.hpp"

#include <fmt/core.h>

#include "modular/rank.hpp"
#include "proof/ball_product.hpp"
#include "proof/cut.hpp"
#include "solve/ball_solve.hpp"
#include "solve/schur.hpp"

namespace sunzi {

NotPositiveDefinite::NotPositiveDefinite(std::size_t pivot, bool zero)
    : std::domain_error(
          fmt::format("the matrix is not positive definite: pivot {} is not positive, but {}",
                      pivot + 1, zero ? "zero; ldl takes semidefinite matrices" : "negative")),
      pivot_(pivot),
      zero_(zero) {}

namespace detail {
namespace {

using std::size_t;
using Places = std::vector<std::pair<size_t, size_t>>;

/// Some entries of L and U modulo primes. With Dₖ the leading minor that ends in pivot k, L(i,
/// k)·Dₖ and U(k, j)·Dₖ₋₁ are minors, and so integers within Hadamard's bound.
class Minors {
 public:
  Minors(const Exacts& m, size_t pivots, Places places)
      : form_(m),
        pivots_(pivots),
        places_(std::move(places)),
        bound_(form_.minor_bits(pivots + 1)),
        images_(m.parts(), form_.entries(),
                form_.terms() + elimination_terms(m.rows(), m.columns(), pivots),
                [this](Primes& primes) { return image(primes); }) {}

  /// Whether they are proven after about that much more work.
  bool advance(double work) {
    if (!images_.complete(bound_, work)) return false;
    minors_ = images_.integers(index_range(0, steps()));
    return true;
  }

  /// The pivots before the first that is zero.
  [[nodiscard]] size_t steps() const { return natural_steps(images_.pivots()); }
  [[nodiscard]] const Places& places() const { return places_; }
  /// For each part of these places, by their index. In: all steps.
  [[nodiscard]] std::vector<bool> nonzero(Indices some) const {
    for (size_t& k : some) k += pivots_;
    return images_.nonzero(some);
  }

  /// In: proven, and a real pivot.
  [[nodiscard]] Exact pivot(size_t k) const {
    std::vector<mpz_class> top{minors_[k * form_.parts()]};
    Exact x = Divisor(minor(k - 1).first(1)).quotient(top, 0);
    rescale(x, {}, line_product(k, k));
    return x;
  }

  /// Calls take(k, parts) for the kth of these places. In: proven, with all steps.
  void values(Indices some, const std::function<void(size_t, std::array<Exact, 2>)>& take) const {
    Indices factors;
    for (size_t& k : some) {
      const auto [i, j] = places_[k];
      factors.push_back(i > j ? j : i > 0 ? i - 1 : Images::no_factor);
      k += pivots_;
    }
    std::vector<mpz_class> integers = images_.integers(some, factors);
    const size_t parts = form_.parts();
    for (size_t k = 0; k < some.size(); ++k) {
      const auto [i, j] = places_[some[k] - pivots_];
      const Divisor divisor(minor(factors[k]));
      std::array<Exact, 2> x;
      for (size_t p = 0; p < parts; ++p) {
        x[p] = divisor.quotient(std::span(integers).subspan(k * parts, parts), p);
        i > j ? rescale(x[p], form_.lines.rows[j], form_.lines.rows[i])
              : rescale(x[p], {}, line_product(i, j));
      }
      take(k, std::move(x));
    }
  }

 private:
  static size_t natural_steps(const Pivots& found) {
    size_t k = 0;
    while (k < found.rank() && found.rows[k] == k && found.columns[k] == k) ++k;
    return k;
  }

  [[nodiscard]] Image image(Primes& primes) const {
    const Echelon echelon(form_.image(primes), pivots_);
    const size_t steps = natural_steps(echelon.pivots());
    const LaneMatrix minors = echelon.leading_minors();
    LaneMatrix values(primes, 1, steps + (steps == pivots_ ? places_.size() : 0));
    for (size_t e = 0; e < values.size(); ++e) {
      values.set(e, e < steps
                        ? minors[e]
                        : echelon.factor(places_[e - steps].first, places_[e - steps].second));
    }
    return {{index_range(0, steps), index_range(0, steps)}, std::move(values)};
  }

  [[nodiscard]] std::span<const mpz_class> minor(size_t k) const {
    static const std::array<mpz_class, 1> one{1};
    if (k == Images::no_factor) return one;
    return std::span(minors_).subspan(k * form_.parts(), form_.parts());
  }
  [[nodiscard]] Multiplier line_product(size_t i, size_t j) const {
    Multiplier both = form_.lines.rows[i];
    return both *= form_.lines.columns[j];
  }

  IntegerForm form_;
  size_t pivots_;
  Places places_;
  double bound_;
  Images images_;
  std::vector<mpz_class> minors_;
};

const mpz_class& denominator_of(const Exact& x) {
  static const mpz_class one = 1;
  return x.has_denominator() ? x.denominator : one;
}

/// x²·d, or x²/d. In: d > 0.
Exact square_with(const Exact& x, const Exact& d, bool times) {
  return {x.numerator * x.numerator * (times ? d.numerator : denominator_of(d)),
          denominator_of(x) * denominator_of(x) * (times ? denominator_of(d) : d.numerator),
          2 * x.exponent + (times ? d.exponent : -d.exponent)};
}

class Elimination : public Problem {
 public:
  explicit Elimination(Eliminated m) : Problem(m.rows, m.columns, m.parts), m_(std::move(m)) {}

  [[nodiscard]] double work(Precision precision) const override {
    precision = guarded(precision);
    const size_t r = m_.pivots;
    const auto fields = static_cast<double>(parts * parts);
    return fields * 2 * product_work(rows + columns - 2 * r, r, r, precision.bits) +
           schur_work(r, parts, precision);
  }

  std::optional<Balls> enclose(Precision precision) override {
    precision = guarded(precision);
    const long bits = precision.bits;
    require_ball_memory(6 * static_cast<double>(rows * columns * parts), bits, "the factors");
    const size_t r = m_.pivots;
    std::optional<Balls> x = schur_entries(m_.balls(bits), r, m_.hermitian, precision,
                                           [&](size_t k, const Ball& d) { return check(k, d); });
    if (!x) return std::nullopt;
    Balls factors(1, r, m_.hermitian ? 1 : parts);
    for (size_t k = 0; k < r; ++k) {
      const Balls d = x->block(k, k, 1, 1).with_parts(factors.parts);
      const auto factor = m_.roots ? reciprocal_root(d, bits) : reciprocal(d, bits);
      if (!factor) return std::nullopt;
      factors.set_block(0, k, *factor);
    }
    const Balls lower = scale_columns(x->block(0, 0, rows, r), factors, bits);
    bool has_upper = false;
    for (size_t i = 0; i < r && m_.roots; ++i) {
      for (size_t j = i + 1; j < columns && !has_upper; ++j) has_upper = is_wanted(i, j);
    }
    const Balls upper =
        has_upper ? scale_columns(x->block(0, 0, r, columns).transposed(), factors, bits) : Balls();
    x->share(lower);
    x->share(upper);
    return x->gathered(rows, columns, parts, [&](size_t i, size_t j, size_t p) {
      if (!is_wanted(i, j)) return Ball();
      if (i > j || (i == j && m_.roots)) return lower.at(i, j, p);
      return m_.roots ? upper.at(j, i, p) : x->at(i, j, p);
    });
  }

  [[nodiscard]] bool is_exact_cheaper(double work) const override {
    const size_t r = m_.pivots;
    return m_.exact_work + exact_work(r, rows + columns - 2 * r, parts, m_.bits,
                                      rows * columns * (m_.roots ? 3 : 1)) <
           work;
  }

  void settle(Answer& answer, double work) override {
    if (!minors_) {
      saved_ += work;
      if (saved_ < m_.exact_work) return;
      start_minors(answer);
    }
    const bool proven = minors_->advance(work);
    std::vector<Exact> pivots;
    for (size_t k = 0; proven && m_.roots && k < m_.pivots; ++k) {
      if (k == minors_->steps() || sgn(pivots.emplace_back(minors_->pivot(k)).numerator) < 0)
        throw NotPositiveDefinite(k, k == minors_->steps());
    }
    if (minors_->steps() < m_.pivots) return;

    const Places& places = minors_->places();
    Indices some;
    for (const size_t cell : answer.open()) {
      const std::pair place(answer.row(cell), answer.column(cell));
      const auto k = static_cast<size_t>(std::ranges::lower_bound(places, place) - places.begin());
      if (some.empty() || some.back() != k) some.push_back(k);
    }
    const auto for_open = [&](size_t k, const auto& visit) {
      const auto [i, j] = places[some[k]];
      for (size_t p = 0; p < parts; ++p) {
        const size_t cell = (i * columns + j) * parts + p;
        if (std::ranges::binary_search(answer.open(), cell)) visit(cell, i, j, p);
      }
    };
    if (!proven) {
      const std::vector<bool> nonzero = minors_->nonzero(some);
      for (size_t k = 0; k < some.size(); ++k) {
        for_open(k, [&](size_t cell, size_t, size_t, size_t p) {
          if (nonzero[k * parts + p]) answer.mark_nonzero(cell);
        });
      }
      return;
    }
    minors_->values(some, [&](size_t k, std::array<Exact, 2> x) {
      for_open(k, [&](size_t cell, size_t i, size_t j, size_t p) {
        if (!m_.roots) return answer.set(cell, std::move(x[p]));
        answer.set_root(cell, square_with(x[p], pivots[std::min(i, j)], i > j),
                        sgn(x[p].numerator) < 0);
      });
    });
  }

  [[nodiscard]] size_t group(size_t cell) const override {
    const size_t i = cell / parts / columns;
    const size_t j = cell / parts % columns;
    return (m_.roots ? i >= m_.pivots : i > j) ? 1 : 0;
  }

  std::optional<double> condition() override {
    return scaled_condition(
        [&](long bits) { return m_.balls(bits).block(0, 0, m_.pivots, m_.pivots); });
  }

 private:
  [[nodiscard]] Precision guarded(Precision precision) const {
    const long lost = schur_loss(m_.pivots, precision);
    return {precision.bits + lost, precision.surplus + lost, precision.entrywise};
  }
  [[nodiscard]] bool is_wanted(size_t i, size_t j) const {
    return std::min(i, j) < m_.pivots && (!m_.wanted || m_.wanted(i, j));
  }

  /// Every pivot before this one has passed.
  bool check(size_t k, const Ball& pivot) {
    if (!m_.roots) return true;
    if (!pivot.least().zero()) {
      if (pivot.negative()) throw NotPositiveDefinite(k, false);
      return true;
    }
    if (m_.exact_work == 0 && k != std::exchange(last_tested_, k) &&
        find_pivots(submatrix(m_.exact(), indices(k + 1), indices(k + 1))).rank() <= k)
      throw NotPositiveDefinite(k, true);
    return false;
  }

  void start_minors(Answer& answer) {
    Places places;
    for (const size_t cell : answer.open()) {
      const std::pair place(answer.row(cell), answer.column(cell));
      if (!is_wanted(place.first, place.second)) {
        answer.set(cell, Packed{});
      } else if (places.empty() || places.back() != place) {
        places.push_back(place);
      }
    }
    answer.tidy();
    minors_.emplace(m_.exact(), m_.pivots, std::move(places));
  }

  Eliminated m_;
  double saved_ = 0;
  size_t last_tested_ = SIZE_MAX;
  std::optional<Minors> minors_;
};

}  // namespace

Eliminated Eliminated::of(const Exacts& m, size_t pivots) {
  return {m.rows(),         m.columns(),     m.parts(),
          pivots,           integer_bits(m), [m](long bits) { return cut_to_balls(m, bits); },
          [m] { return m; }};
}

Exacts eliminate(Eliminated m, Goal& goal) {
  if (m.pivots == 0) return with_parts(RationalMatrix(m.rows, m.columns), m.parts);
  Elimination problem(std::move(m));
  return prove(problem, goal);
}

std::vector<int> compare_multipliers(const Exacts& m, size_t pivots, const Places& places) {
  Minors minors(m, pivots, places);
  minors.advance(HUGE_VAL);
  std::vector<int> signs;
  minors.values(indices(places.size()), [&](size_t, const std::array<Exact, 2>& x) {
    const Exact one{1, {}};
    const Exact excess =
        square_with(x[0], one, true) + square_with(x[1], one, true) + Exact{-1, {}};
    signs.push_back(sgn(excess.numerator));
  });
  return signs;
}

}  // namespace detail
}  // namespace sunzi
