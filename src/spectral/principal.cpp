#include "spectral/principal.hpp"

#include <fmt/core.h>

#include "modular/rank.hpp"
#include "product/exacts_product.hpp"
#include "proof/cut.hpp"
#include "solve/ball_solve.hpp"
#include "solve/solve.hpp"
#include "spectral/ball_roots.hpp"
#include "spectral/eigen.hpp"
#include "spectral/elementary.hpp"
#include "spectral/powers.hpp"
#include "spectral/squaring.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

Exacts number_of(const mpq_class& x) { return matrix_of(1, 1, std::vector{exact_from(x)}); }

/// Only the signs of their parts, and their sizes, matter.
Exacts rough_eigenvalues(const Exacts& a) {
  Goal rough{3};
  return with_parts(eig(a, std::nullopt, false, rough).values, 2);
}

/// The fraction with the least denominator in the ball, if that is far less than chance would give.
std::optional<Exact> simplest_in(const Ball& x) {
  if (x.least().zero()) return Exact{};
  if (std::abs(x.exponent) > 4 * most_precision) return std::nullopt;
  const Exact middle = exact_from(mpz_class(static_cast<mpz_srcptr>(MiddleInteger(x))), x.exponent);
  if (!middle.has_denominator()) return middle;
  const std::optional<mpz_class> q =
      guess_denominator(middle.numerator % middle.denominator, middle.denominator);
  if (!q) return std::nullopt;
  return Exact{rounded_quotient(middle.numerator * *q, middle.denominator), *q};
}

/// A power, or with no exponent the logarithm.
class Principal : public Problem {
 public:
  /// Zero eigenvalues are moved to 1 by the projector P on their space, and f(A) = f(A + P)·(I −
  /// P).
  Principal(Exacts a, std::optional<Exacts> projector, std::optional<mpq_class> exponent,
            const Exacts& values)
      : Problem(a.rows(), a.rows(), has_negative(values) ? 2 : a.parts()),
        a_(std::move(a)),
        projector_(std::move(projector)),
        exponent_(std::move(exponent)),
        negative_(has_negative(values)) {
    decidable = false;
    fair_work = usual_fair_work / 30;
    opposite_ = negative_ && !projector_;
    for (size_t k = 0; k < values.rows(); ++k) {
      const Packed& x = values.cell(k, 0);
      const Packed& y = values.cell(k, 1);
      opposite_ = opposite_ && x.negative() && y.zero();
      if (x.negative() && y.negative())
        turn_ = std::max(turn_, static_cast<long>(bits_of(x) - bits_of(y)) + 3);
    }
  }

  [[nodiscard]] double work(Precision precision) const override {
    return (is_root() ? 12 : 80) * solution_work(rows, rows, parts, precision, precision.bits);
  }

  std::optional<Balls> enclose(Precision precision) override try {
    const long lost = (is_root() ? 16 : 64) * (static_cast<long>(std::bit_width(rows)) + 2);
    const Precision own{precision.bits + lost, precision.surplus + lost, precision.entrywise};
    require_ball_memory(10 * static_cast<double>(rows * rows * parts), own.bits,
                        "the function of the matrix");
    Balls a = cut_to_balls(a_, own.bits);
    if (projector_) a = sum(a, cut_to_balls(*projector_, own.bits), own.bits);
    Balls x = !negative_  ? apply(std::move(a), own)
              : opposite_ ? of_opposite(a, own)
                          : of_turned(a, own);
    if (projector_) x = plus_product(x, x, -cut_to_balls(*projector_, own.bits), own.bits);
    clear_known_zeros(x);
    last_ = x;
    return x;
  } catch (const Imprecise&) {
    if (!precision.entrywise && precision.surplus < 400)
      return Balls(rows, rows, parts, Ball().within(Bound::power(Bound::most_twos / 4)));
    return std::nullopt;
  }

  void settle(Answer& answer, double work) override {
    const std::optional<Exacts> x = !exponent_  ? unipotent_logarithm(work)
                                    : is_root() ? rational_root()
                                                : std::nullopt;
    if (x) answer.set_all(*x);
  }

 private:
  static bool has_negative(const Exacts& values) {
    return std::ranges::any_of(indices(values.rows()), [&](size_t k) {
      return values.cell(k, 0).negative() && values.cell(k, 1).zero();
    });
  }
  [[nodiscard]] bool is_root() const { return exponent_ && exponent_->get_den() == 2; }

  [[nodiscard]] Balls apply(Balls a, Precision precision) const {
    if (!exponent_) return ball_logarithm(std::move(a), precision);
    std::optional<Balls> x;
    if (is_root()) {
      x = ball_root(std::move(a), precision);
      if (*exponent_ < 0) x = sure_inverse(*x, precision);
      x = by_squaring(x, x, Plain(exponent_->get_num().get_si()).size,
                      Squaring(precision.bits, 64));
    } else {
      const Exacts factor = number_of(*exponent_);
      x = ball_exponential(times_number(ball_logarithm(std::move(a), precision),
                                        cut_to_balls(factor, precision.bits), precision.bits),
                           precision.bits);
    }
    if (!x) throw Imprecise();
    return std::move(*x);
  }

  /// f(A) from f(c·A) and f(1/c).
  [[nodiscard]] Balls joined(const Balls& x, const Balls& back, long bits) const {
    return exponent_ ? times_number(x, back, bits)
                     : sum(x, times_number(identity_balls(rows), back, bits), bits);
  }

  /// All eigenvalues are negative, and c = −1 keeps the parts apart.
  [[nodiscard]] Balls of_opposite(const Balls& a, Precision precision) const {
    const long bits = precision.bits;
    Balls back(1, 1, 2, Ball());
    const auto set = [&](size_t p, const Real& value) {
      back[p] = value.ball();
      back.share(value.matrix);
    };
    if (!exponent_) {
      set(1, pi_to(bits));
    } else if (is_root()) {
      set(1, mpz_fdiv_ui(exponent_->get_num_mpz_t(), 4) == 1 ? 1 : -1);
    } else {
      const Exacts factor = number_of(*exponent_);
      const auto [c, s] =
          circular(pi_to(bits + 64) * Real(cut_to_balls(factor, bits + 64), bits + 64));
      set(0, c);
      set(1, s);
    }
    return joined(apply(-a, precision), back, bits);
  }

  /// c = 1 − i/2^turn takes the negative eigenvalues off the cut, and no other across it.
  [[nodiscard]] Balls of_turned(const Balls& a, Precision precision) const {
    Balls c = identity_balls(1, 2);
    c[1] = -c[0].scaled(-turn_);
    const Balls back = apply(sure_inverse(c, precision), precision);
    return joined(apply(times_number(a, c, precision.bits), precision), back, precision.bits);
  }

  void clear_known_zeros(Balls& x) const {
    if (parts == 2 && !negative_ && !find_asymmetry(a_)) {
      for (size_t i = 0; i < rows; ++i) x.at(i, i, 1) = {};
    }
    // An index on no cycle has f(aᵢᵢ) on the diagonal. The logarithm of a unitary matrix is skew.
    const bool doubts = std::ranges::any_of(indices(rows), [&](size_t i) {
      return x.at(i, i).least().zero() || x.at(i, i, parts - 1).least().zero();
    });
    if (!doubts) return;
    const bool unitary =
        !exponent_ && x.at(0, 0).least().zero() && a_ * adjoint(a_) == identity(rows);
    for (size_t i = 0; i < rows && unitary; ++i) x.at(i, i) = {};
    for (const Indices& block : strong_components(a_)) {
      const size_t i = block.front();
      const Packed real = part_of(a_, i, i, 0);
      if (block.size() > 1 || !part_of(a_, i, i, 1).zero()) continue;
      if (parts == 2 && !real.negative()) x.at(i, i, 1) = {};
      const bool unit = real == packed_integer(1, real.negative());
      if (real.zero() || (exponent_ ? is_root() && real.negative() : unit)) x.at(i, i) = {};
    }
  }

  /// The square root that the last balls suggest, if it is one, and is the principal one.
  [[nodiscard]] std::optional<Exacts> rational_root() const {
    if (!last_) return std::nullopt;
    std::array<std::vector<Exact>, 2> found;
    for (size_t e = 0; e < last_->size(); ++e) {
      std::optional<Exact> x = simplest_in((*last_)[e]);
      if (!x) return std::nullopt;
      found[e % parts].push_back(std::move(*x));
    }
    const Exacts x = Exacts::of_parts(
        parts, [&](size_t p) { return matrix_of(rows, rows, std::move(found[p])); });
    const Exacts square = x * x;
    if (*exponent_ == mpq_class(1, 2)
            ? square != a_
            : *exponent_ != mpq_class(-1, 2) || square * a_ != identity(rows))
      return std::nullopt;
    const Exacts values = rough_eigenvalues(x);
    for (size_t k = 0; k < rows; ++k) {
      const int real = values.cell(k, 0).sign();
      if (real < 0 || (real == 0 && values.cell(k, 1).sign() * sgn(*exponent_) < 0))
        return std::nullopt;
    }
    return find_pivots(x).rank() == find_pivots(a_).rank() ? std::optional(x) : std::nullopt;
  }

  /// If A − I is nilpotent, the series ends.
  [[nodiscard]] std::optional<Exacts> unipotent_logarithm(double work) const {
    const Exacts step = Exacts(identity(rows)) + -a_;
    Exacts trace = RationalMatrix(1, 1);
    for (size_t i = 0; i < rows; ++i) trace = trace + submatrix(step, {i}, {i});
    if (!trace.is_zero(0, 0)) return std::nullopt;
    Exacts term = step;
    Exacts total = RationalMatrix(rows, rows);
    for (size_t k = 1; k <= rows && work > 0; ++k, term = shortened(term * step)) {
      if (term == RationalMatrix(rows, rows)) return total;
      total = total + times_number(term, number_of(mpq_class(-1, k)));
      work -= exact_product_work(term, step);
    }
    return std::nullopt;
  }

  Exacts a_;
  std::optional<Exacts> projector_;
  std::optional<mpq_class> exponent_;
  bool negative_;
  bool opposite_ = false;
  long turn_ = 1;
  std::optional<Balls> last_;
};

/// On the space of the eigenvalue 0, along the others. Throws unless the power is 0 there.
Exacts null_projector(const Exacts& a, const std::optional<mpq_class>& exponent) {
  if (!exponent) throw std::domain_error("the matrix is singular, so it has no logarithm");
  if (*exponent < 0) require_regular(a);
  Exacts power = a;
  for (size_t index = 1, rank = find_pivots(a).rank();; ++index) {
    const Exacts next = shortened(power * a);
    if (std::exchange(rank, find_pivots(next).rank()) == rank) break;
    if (*exponent < index) {
      throw std::domain_error(
          fmt::format("the matrix has no principal power {}: its eigenvalue 0 has a Jordan block "
                      "of order {} or more",
                      exponent->get_str(), index + 1));
    }
    power = next;
  }
  Goal exactly{all_digits};
  const Exacts right = nullspace(power, exactly);
  const Exacts left = adjoint(nullspace(adjoint(power), exactly));
  return shortened(right * solve(left * right, left, exactly));
}

Exacts principal_value(const Exacts& a, const std::optional<mpq_class>& exponent, Goal& goal) {
  require_digits(goal.digits, false);
  try {
    return by_blocks(a, goal, [&](const Exacts& block, Goal& own) -> Exacts {
      const Exacts values = rough_eigenvalues(block);
      const auto zeros = static_cast<size_t>(std::ranges::count_if(
          indices(values.rows()), [&](size_t k) { return values.is_zero(k, 0); }));
      const auto projector =
          zeros > 0 ? std::optional(null_projector(block, exponent)) : std::nullopt;
      if (zeros == block.rows()) return RationalMatrix(zeros, zeros);
      Principal problem(block, projector, exponent, values);
      return prove(problem, own);
    });
  } catch (const SingularMatrix&) {  // with the rank of a block
    throw SingularMatrix(find_pivots(a).rank(), a.rows());
  }
}

}  // namespace

Exacts sqrtm(const Exacts& a, Goal& goal) {
  require_square(a, "sqrtm");
  return principal_value(a, mpq_class(1, 2), goal);
}

Exacts logm(const Exacts& a, Goal& goal) {
  require_square(a, "logm");
  return principal_value(a, std::nullopt, goal);
}

Exacts fractional_power(const Exacts& a, const mpq_class& exponent, Goal& goal) {
  require_square(a, "power");
  return principal_value(a, exponent, goal);
}

}  // namespace sunzi::detail
