// e^A = (e^X)^(2^h) for X = A/2^h, with e^X by Taylor's series. Every step is entrywise, and so
// unchanged by a diagonal similarity: no balancing is needed.
#include <fmt/core.h>

#include "modular/rank.hpp"
#include "product/exacts_product.hpp"
#include "proof/cut.hpp"
#include "solve/ball_solve.hpp"
#include "spectral/powers.hpp"
#include "spectral/squaring.hpp"
#include "sunzi/error.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// log₂ of a bound on the spectral radius of |A|: the least ‖|A|ᵐ‖^(1/m) for m = 1, 2, 4, ….
double radius_bits(const Balls& a) {
  Bounds power = sizes(a);
  double bits = static_cast<double>(row_norm(power).top());
  for (int t = 1; t <= 60 && bits > 20 && a.rows > 1; ++t) {
    power = power * Bound::power(-row_norm(power).top());
    power = power * power;
    const Bound norm = row_norm(power);
    if (norm.zero()) return 0;
    const double change = std::ldexp(static_cast<double>(norm.top()), -t);
    bits += change;
    if (change > -0.5 && size_t{1} << t > 2 * a.rows) break;
  }
  return bits;
}

/// The terms of the series, in blocks of powers (Paterson and Stockmeyer), and the halvings.
struct Plan {
  /// An entry may be reached only by a path of n − 1 steps. Either the halvings share it out, or
  /// the series is that much longer.
  Plan(size_t order, double radius, long bits) {
    const double spread = std::log2(static_cast<double>(order));
    double least = HUGE_VAL;
    for (const bool shared : {true, false}) {
      const double size = shared ? std::max(radius, spread) : radius;
      for (double below = 1; below < 400; below += std::floor(below / 4) + 1) {
        const double h = std::max(0.0, std::ceil(size + below));
        const size_t lag = shared ? 0 : order - 1;
        size_t count = 1;
        for (double gained = 0; gained < static_cast<double>(bits) + 2; ++count)
          gained += h - size + std::log2(static_cast<double>(count));
        const double cost = h + 1.6 * std::sqrt(static_cast<double>(count + lag)) +
                            static_cast<double>(count) / 100;
        if (cost < least) {
          least = cost;
          halvings = static_cast<long>(h);
          small_ = h - size;
          lag_ = lag;
          block = static_cast<size_t>(std::ceil(std::sqrt(static_cast<double>(count + lag))));
          blocks = ceil_div(count + lag, block);
        }
      }
    }
  }

  /// The bits that term k needs, if the first needs these.
  [[nodiscard]] long bits_of_term(size_t k, long bits) const {
    const auto steps = static_cast<double>(k - std::min(k, lag_));
    const double fewer = steps * small_ + std::lgamma(steps + 1) / std::log(2.0);
    return bits - static_cast<long>(std::min(fewer, static_cast<double>(bits - 8)));
  }

  long halvings = 0;
  size_t block = 1;
  size_t blocks = 1;

 private:
  double small_ = 1;  // −log₂ of the radius of X
  size_t lag_ = 0;
};

/// 1/k! for each term, a block to a row.
Balls inverse_factorials(const Plan& plan, long bits) {
  const auto arena = std::make_shared<Arena>();
  Balls all(plan.blocks, plan.block);
  all.owners.push_back(arena);
  Packer packer(*arena);
  mpz_class mantissa = 1;
  long twos = 0;
  const long guard = static_cast<long>(std::bit_width(all.size())) + 2;
  for (size_t k = 0; k < all.size(); ++k) {  // each step errs by 2^−(own + guard) at most
    const long own = plan.bits_of_term(k, bits);
    const long shift = own + 2 * guard + 2 - static_cast<long>(bit_length(mantissa));
    shift > 0 ? mantissa <<= static_cast<mp_bitcnt_t>(shift)
              : mantissa >>= static_cast<mp_bitcnt_t>(-shift);
    twos -= shift;
    mantissa /= std::max<size_t>(k, 1);
    all[k] = ball_of(mantissa, twos, packer);
    all[k].radius = all[k].size().scaled(-own);
  }
  return all;
}

/// Σ coefficients(j, k)·powers[k] for each j, as one product with the powers' cells in rows.
std::vector<Balls> combined(const Balls& coefficients, const std::vector<Balls>& powers,
                            long bits) {
  const Balls& x = powers.back();
  std::vector<Balls> sums;
  for (size_t j = 0; j < coefficients.rows; ++j) sums.emplace_back(x.rows, x.columns, x.parts);
  for (size_t first = 0; first < x.size(); first += tuning::series_cells) {
    const size_t count = std::min(tuning::series_cells, x.size() - first);
    Balls stacked(coefficients.columns, count);
    for (size_t k = 0; k < stacked.rows; ++k) std::copy_n(&powers[k][first], count, &stacked(k, 0));
    const Balls some = product(coefficients, stacked, bits);
    for (size_t j = 0; j < sums.size(); ++j) {
      std::ranges::copy(some.row(j), &sums[j][first]);
      sums[j].share(some);
    }
  }
  return sums;
}

std::optional<Balls> taylor(const Balls& x, const Plan& plan, long bits) {
  const auto report = [&](size_t done) {
    report_progress("summing the series",
                    static_cast<double>(done) / static_cast<double>(plan.block + plan.blocks));
  };
  std::vector powers{identity_balls(x.rows, x.parts), x};
  while (powers.size() <= plan.block) {
    report(powers.size());
    powers.push_back(product(powers.back(), x, plan.bits_of_term(powers.size(), bits)));
  }
  std::vector<Balls> sums = combined(inverse_factorials(plan, bits), powers, bits);
  const Balls step = std::move(powers.back());
  powers.clear();
  for (size_t j = plan.blocks - 1; j-- > 0; sums.pop_back()) {
    report(plan.block + plan.blocks - j);
    sums[j] = plus_product(sums[j], sums[j + 1], step, plan.bits_of_term(j * plan.block, bits));
  }

  // With N terms, the others add at most Σ (|X|/N)ᵏ·|X|^N/N!.
  const size_t terms = plan.block * plan.blocks;
  const Bounds size = sizes(x);
  Bound coefficient(1);
  for (size_t k = 2; k <= terms; ++k) coefficient = coefficient / Bound(static_cast<double>(k));
  const Bounds block = sizes(step);
  const auto tail =
      neumann_sum(size * (Bound(1) / Bound(static_cast<double>(terms))),
                  by_squaring(block, block, plan.blocks, std::multiplies()) * coefficient);
  if (!tail) return std::nullopt;
  return widened(std::move(sums.front()), *tail);
}

/// Entries of e^A whose series ends. If an entry of Bᵏ is zero for n consecutive k from n on, it is
/// for all later ones, by Cayley and Hamilton. That is looked for modulo primes first.
class EndingSeries {
 public:
  explicit EndingSeries(Exacts b) : b_(std::move(b)) {}

  /// Whether some of these cells may end.
  [[nodiscard]] bool is_likely(const Indices& cells) const {
    const size_t n = b_.rows();
    const IntegerForm form = IntegerForm::plain(b_);
    Images images(b_.parts(), 3 * form.entries(), 1, [&](Primes& primes) {
      const LaneMatrix m = form.image(primes);
      const LaneMatrix power = by_squaring(m, m.copy(), n, opposite_product);
      const LaneMatrix next = opposite_product(power, m);
      LaneMatrix both(primes, 2, n * n);
      std::copy(next[0], next[n * n], std::copy(power[0], power[n * n], both[0]));
      return Image{{}, std::move(both)};
    });
    images.extend(1);
    const std::vector<bool> nonzero = images.nonzero(indices(2 * n * n));
    return std::ranges::any_of(
        cells, [&](size_t cell) { return !nonzero[cell] && !nonzero[cell + nonzero.size() / 2]; });
  }

  /// Gives the sum of the first terms, and leaves only the cells that have no others. A part of a
  /// complex entry has a recurrence of twice the order.
  std::optional<Exacts> sum(Indices& cells, double work) const {
    const size_t order = b_.width();
    Exacts term = with_parts(identity(b_.rows()), b_.parts());
    Exacts total = term;
    for (size_t k = 1; k < b_.rows() + order && !cells.empty() && integer_bits(term) > 0; ++k) {
      work -= 3 * exact_product_work(term, b_);
      if (work < 0) return std::nullopt;
      term = shortened(times_number(term * b_, matrix_of(1, 1, std::vector{Exact{1, k}})));
      if (k < b_.rows()) total = total + term;
      std::erase_if(cells, [&](size_t cell) {
        return k >= b_.rows() && !term.cell(cell / order, cell % order).zero();
      });
    }
    return total;
  }

 private:
  Exacts b_;
};

class Exponential : public Problem {
 public:
  /// The cells that are not wanted are given as 0.
  explicit Exponential(Exacts a, std::function<bool(size_t)> wanted = {})
      : Problem(a.rows(), a.rows(), a.parts()),
        a_(std::move(a)),
        wanted_(std::move(wanted)),
        radius_(radius_bits(cut_to_balls(a_, 32))) {
    decidable = false;
    fair_work = usual_fair_work / 8;
    if (radius_ > most_exponential_twos + 2) {
      if (!EndingSeries(a_).is_likely(indices(rows * a_.width()))) throw_too_large();
      vast_ = true;
    }
  }

  [[nodiscard]] double work(Precision precision) const override {
    if (!precision.entrywise) return HUGE_VAL;
    const auto bits = static_cast<double>(precision.bits + lost());
    return (std::max(radius_, 0.0) + 3 * std::cbrt(bits) + 4) * static_cast<double>(parts * parts) *
           product_work(rows, rows, rows, static_cast<long>(std::min(bits, 1e9)));
  }

  std::optional<Balls> enclose(Precision precision) override {
    if (vast_) throw_too_large();
    const long bits = precision.bits + lost();
    std::optional<Balls> x = ball_exponential(
        cut_to_balls(a_, bits + 64 + static_cast<long>(std::max(radius_, 0.0))), bits);
    for (size_t i = 0; x && i < rows && parts == 2 && (i > 0 || !find_asymmetry(a_)); ++i)
      x->at(i, i, 1) = {};
    for (size_t cell = 0; x && wanted_ && cell < x->size(); ++cell) {
      if (!wanted_(cell)) (*x)[cell] = {};
    }
    return x;
  }

  [[nodiscard]] bool is_exact_cheaper(double /*work*/) const override { return vast_; }

  /// e^A = e^μ·e^(A − μ·I), so an ending series shows zeros for any real μ, and values for μ = 0.
  void settle(Answer& answer, double work) override {
    for (const bool shifted : {false, true}) {
      if (answer.open().empty()) return;
      const Indices some = indices_between(a_, answer);
      const size_t n = some.size();
      const auto own_cell = [&](size_t cell) {
        return (rank_among(some, answer.row(cell)) * n + rank_among(some, answer.column(cell))) *
                   parts +
               answer.part(cell);
      };
      Exacts b = submatrix(a_, some, some);
      if (shifted) {
        Exact mean;
        for (size_t i = 0; i < n; ++i) mean = mean + unpacked(b.cell(i, i * parts));
        if (mean.zero()) return;
        mean = {-mean.numerator, mean.has_denominator() ? mpz_class(mean.denominator * n) : n,
                mean.exponent};
        b = b + times_number(identity(n), matrix_of(1, 1, std::vector{mean}));
      }
      Indices cells(answer.open().size());
      std::ranges::transform(answer.open(), cells.begin(), own_cell);
      const EndingSeries series(b);
      const std::optional<Exacts> sum = series.is_likely(cells)
                                            ? series.sum(cells, std::min(work, usual_fair_work))
                                            : std::nullopt;
      for (size_t k = 0; sum && k < answer.open().size(); ++k) {
        const size_t own = own_cell(answer.open()[k]);
        const Packed& value = sum->cell(own / b.width(), own % b.width());
        if (!std::ranges::binary_search(cells, own)) continue;
        !shifted || value.zero() ? answer.set(answer.open()[k], value)
                                 : answer.mark_nonzero(answer.open()[k]);
      }
      answer.tidy();
    }
  }

 private:
  [[noreturn]] static void throw_too_large() {
    throw Overflow(
        "overflow: this function takes matrices up to a size of 1e3000 after balancing; scale this "
        "one");
  }
  /// To signs that differ, in the last squarings.
  [[nodiscard]] long lost() const {
    return (loss_of_product(a_) - 1) * static_cast<long>(std::clamp(radius_, 0.0, 16.0));
  }

  Exacts a_;
  std::function<bool(size_t)> wanted_;
  double radius_;
  bool vast_ = false;
};

/// For a real A, the parts of e^(iA). For a complex one, e^[0 A; −A 0] has them in its first rows.
Exacts circular_part(const Exacts& a, size_t part, Goal& goal) {
  require_square(a, part == 0 ? "cosm" : "sinm");
  require_digits(goal.digits, false);
  return by_blocks(a, goal, [part](const Exacts& block, Goal& own) -> Exacts {
    const size_t n = block.rows();
    if (n == 1 && block.is_zero(0, 0)) return RationalMatrix{{1 - part}};
    if (block.parts() == 1) {
      Exponential problem(Exacts::joined(RationalMatrix(n, n), block),
                          [part](size_t cell) { return cell % 2 == part; });
      return prove(problem, own).only(part);
    }
    const Exacts opposite = -block;
    const bool hermitian = !find_asymmetry(block);
    Exponential problem(
        copied_parts(2 * n, 2 * n, 2,
                     [&](size_t i, size_t j, size_t p) {
                       return (i < n) == (j < n)
                                  ? Packed{}
                                  : part_of(i < n ? block : opposite, i % n, j % n, p);
                     }),
        [=](size_t cell) {
          const size_t i = cell / (4 * n);
          const size_t j = cell / 2 % (2 * n);
          return i < n && j / n == part && !(hermitian && j % n == i && cell % 2 == 1);
        });
    return submatrix(prove(problem, own), indices(n), index_range(part * n, part * n + n));
  });
}

}  // namespace

Exacts cosm(const Exacts& a, Goal& goal) { return circular_part(a, 0, goal); }

Exacts sinm(const Exacts& a, Goal& goal) { return circular_part(a, 1, goal); }

std::optional<Balls> ball_exponential(const Balls& a, long bits) {
  const double radius = std::max(radius_bits(a), -static_cast<double>(bits));
  if (radius > static_cast<double>(most_precision)) throw_beyond_exponents();
  const long halvings = Plan(a.width(), radius, bits).halvings;
  bits += halvings + halvings / 2 + 8;
  const Plan plan(a.width(), radius, bits);
  require_ball_memory(static_cast<double>((plan.block + plan.blocks + 4) * a.size()), bits,
                      "the series");
  std::optional<Balls> x = taylor(scaled(a, -plan.halvings), plan, bits);
  const Squaring square(bits, static_cast<size_t>(plan.halvings));
  for (long step = 0; step < plan.halvings && x; ++step) x = square(x, x);
  return x;
}

Exacts expm(const Exacts& a, Goal& goal) {
  require_square(a, "expm");
  require_digits(goal.digits, false);
  return by_blocks(a, goal, [](const Exacts& block, Goal& own) -> Exacts {
    if (block.rows() == 1 && block.is_zero(0, 0)) return identity(1);
    Exponential problem(block);
    return prove(problem, own);
  });
}

}  // namespace sunzi::detail
