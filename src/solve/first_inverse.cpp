#include "solve/first_inverse.hpp"

#include "product/prepared.hpp"
#include "proof/cut_sums.hpp"
#include "proof/fixed_point.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

double sum_of_sizes(std::span<const double> row) {
  std::array<double, 4> sums{};
  size_t c = 0;
  for (; c + 4 <= row.size(); c += 4) {
    for (size_t l = 0; l < 4; ++l) sums[l] += std::abs(row[c + l]);
  }
  for (; c < row.size(); ++c) sums[0] += std::abs(row[c]);
  return sums[0] + sums[1] + sums[2] + sums[3];
}

/// Nothing if it is huge or not finite.
std::optional<Bound> norm_of(const Doubles& x) {
  double most = 0;
  for (size_t i = 0; i < x.rows; ++i) {
    const double sum = sum_of_sizes(x.row(i));
    if (!(sum < 0x1p60)) return std::nullopt;
    most = std::max(most, sum);
  }
  return Bound(most * (1 + sum_error(x.width())));
}

/// For each column of entries, a power of two above all its balls.
std::vector<long> column_tops(const Balls& x) {
  std::vector<long> tops(x.columns, Bound().top());
  for (size_t i = 0; i < x.rows; ++i) {
    for (size_t c = 0; c < x.width(); ++c)
      tops[c / x.parts] = std::max(tops[c / x.parts], x(i, c).most().top());
  }
  return tops;
}

/// Â as integers that stay in residues, for products with steps of a few dozen bits.
class Stepper {
 public:
  static constexpr long step_bits = 50;

  Stepper(const Balls& a, size_t sides, long finest) : unit_(0) {
    for (const Ball& x : a.cells()) unit_ = std::min(unit_, x.bits != 0 ? x.exponent : 0);
    unit_ = std::max(unit_, finest);
    CutOperand integers(a.rows, a.width());
    for (const Ball& x : a.cells()) integers.append(x, unit_);
    const Stage stage("converting to residues");
    a_.emplace(integers.aligned(Along::rows), sides * a.parts, step_bits + 1);
  }

  /// Adds the guess at Â⁻¹·r to x, and takes its product from r, to within 2^(unit + 1) a cell.
  void step(const Doubles& inverse, Balls& x, Balls& r, long unit) const {
    std::vector<long> tops = column_tops(r);
    const size_t shift = r.parts - 1;
    Doubles leading(r.rows, r.columns, r.parts);
    for (size_t i = 0; i < r.rows; ++i) {
      for (size_t c = 0; c < r.width(); ++c) leading(i, c) = r(i, c).over(tops[c >> shift], -100);
    }
    Doubles guess = inverse * leading;
    std::vector<double> largest(r.columns, 0x1p-100);
    for (size_t i = 0; i < r.rows; ++i) {
      for (size_t c = 0; c < r.width(); ++c)
        largest[c >> shift] = std::max(largest[c >> shift], std::abs(guess(i, c)));
    }
    for (size_t j = 0; j < r.columns; ++j) {
      const long up = step_bits - Bound(largest[j]).top();
      largest[j] = two_to(up);
      tops[j] -= up;
    }
    for (size_t i = 0; i < r.rows; ++i) {
      for (size_t c = 0; c < r.width(); ++c) guess(i, c) *= largest[c >> shift];
    }
    const RightFactor blocks(inverse, guess);
    const auto whole = [](double y) {
      const Plain plain(static_cast<std::int64_t>(y));
      return packed_integer(plain.size, plain.negative);
    };
    const Grid<Packed> steps = blocks->map(whole);
    const RationalMatrix sums = a_->times({{steps.cells(), steps.rows, steps.width()},
                                           Radix::two,
                                           {},
                                           step_bits + 1,
                                           step_bits,
                                           steps.size()});
    r = generated(r.rows, r.columns, r.parts, -unit_ + 2 * step_bits,
                  [&](size_t i, size_t c, Packer& packer) {
                    const Ball change(entry(sums, i, c), unit_ + tops[c >> shift]);
                    return cut_sum(r(i, c), -change, unit, packer);
                  });
    x = generated(r.rows, r.columns, r.parts, std::min(-tops[0], -unit) + 64,
                  [&](size_t i, size_t c, Packer& packer) {
                    return cut_sum(x(i, c), Ball(steps(i * r.parts, c), tops[c >> shift]),
                                   Bound::least_twos, packer);
                  });
  }

 private:
  long unit_;
  std::optional<PreparedFactor> a_;
};

}  // namespace

std::optional<FirstInverse> FirstInverse::of(const Balls& scaled) {
  const Stage stage("finding a first inverse");
  report_progress(0);
  const Doubles a = doubles_of(scaled);
  Doubles r = guess_inverse(a);
  const std::optional<Bound> r_norm = norm_of(r);
  if (!r_norm) return std::nullopt;
  for (double& x : r.cells()) x = std::abs(x) < two_to(least_double_twos) ? 0 : x;

  Doubles residual = r * a;
  for (size_t i = 0; i < a.rows; ++i) residual.at(i, i) -= 1;
  const std::optional<Bound> computed = norm_of(residual);
  if (!computed) return std::nullopt;
  const Bound spread =
      std::ranges::all_of(scaled.cells(), [](const Ball& x) { return x.radius.zero(); })
          ? Bound()
          : row_norm(radii(scaled));
  // The doubles are off by a relative 2^−52, or are dropped, and their product is rounded.
  const Bound input = norm_of(a).value() * Bound(sum_error(a.width() + 2)) + spread +
                      Bound(static_cast<double>(a.width()), least_double_twos);
  const Bound defect = *computed * Bound(1 + sum_error(0)) + *r_norm * input;
  if (Bound(0.25) < defect) return std::nullopt;
  return FirstInverse{std::move(r), *r_norm * geometric_sum(defect), spread,
                      std::min(-(*computed + r_norm->scaled(-55)).top(), 50L)};
}

std::optional<Balls> refined_inverse(const Balls& scaled, const FirstInverse& first, long bits) {
  // With E = R·Â − I, Â⁻¹ = R − E·R + E²·R − E³·R + …. Doubles are enough for the terms from E² on,
  // so a step from a bits gives 2a and some forty more. Only the last step needs a proof.
  const Stage stage("refining the inverse");
  const Bound terms(static_cast<double>(scaled.width()));
  const long guard = terms.top();
  const long target = std::min(bits, 4 - std::max((first.spread * first.norm).top(), -2 * bits));
  const long extra = 47 - guard;
  const auto needed = [&](long goal) { return std::max((goal - extra + 1) / 2, (goal + 3) / 4); };
  const long finest = -target - first.norm.top() - 2 * guard - 4;
  const FixedPoint a(scaled, finest);
  FixedPoint r(first.r, std::max(-first.gain - guard * 3 / 2, first.norm.top() - 60));
  for (long have = first.gain + guard / 2, step = 0; step < 64; ++step) {
    long goal = target;
    while (needed(goal) > std::max(have, 2L)) goal = needed(goal) + 1;
    report_progress(static_cast<double>(have) / static_cast<double>(std::max(target, have)));
    const bool last = goal == target;
    const long tolerance = -goal - (last ? guard + 1 : 0);
    const FixedPoint e = less_identity(product_within(r, a, tolerance));
    const Doubles leading = e.leading();
    const Doubles guess = r.leading();
    const Bound floor = terms.scaled(-53);  // what a row of leading doubles may lack
    const Bound defect = (norm_of(leading).value() + floor).scaled(e.top);
    if (Bound(0.25) < defect) return std::nullopt;

    const bool cubic = 3 * -defect.top() < goal + 8 && defect.top() > -60;
    Doubles later = leading * guess;
    if (cubic) {
      const Doubles third = leading * later;
      for (size_t c = 0; c < later.size(); ++c)
        later[c] -= third[c] * two_to(std::max(e.top, -400L));
    }
    const long fine = last ? r.top - goal - 4 : -goal - guard * 3 / 2;
    FixedPoint next =
        cut_sum(r, product_within(e, r, fine + 1), leading * later, 2 * e.top + r.top, fine);
    if (last) {
      const Bound in_e = terms.scaled(tolerance) + (norm_of(guess).value() + floor).scaled(r.top) *
                                                       (first.spread + terms.scaled(finest));
      if (Bound(0.25) < in_e) return std::nullopt;
      const Bound square = defect * defect;
      const Bound in_doubles = square * Bound(sum_error(scaled.width()) * (cubic ? 4 : 2.5));
      const Bound tail = square * defect * (cubic ? defect : Bound(1));
      const Bound sums = geometric_sum(defect + in_e);
      return next.balls(Bound(5, fine) + (in_doubles + (in_e * sums + tail) * sums +
                                          (defect * floor).scaled(e.top + 2))
                                             .scaled(r.top));
    }
    r = std::move(next);
    have = std::min(goal, std::min(2 * -defect.top() + 50, 4 * -defect.top()));
  }
  return std::nullopt;
}

Balls refined_solution(const Balls& scaled, const FirstInverse& first, Balls b, long bits) {
  // X = x + Â⁻¹·(B − Â·x). The columns of B are scaled to about 1, so those of X are at least 1/4n.
  std::vector<long> b_tops = column_tops(b);
  std::ranges::replace(b_tops, Bound().top(), 0);
  b = detail::scaled(std::move(b), {}, b_tops, -1);
  const Bound terms(static_cast<double>(scaled.width()));
  const long fine = -bits - first.norm.top() - terms.top();
  const long most_steps = 2 * (bits + first.norm.top()) / std::max(first.gain - 1, 1L) + 2;
  const long unit = fine - static_cast<long>(std::bit_width(static_cast<Word>(most_steps))) - 3;
  const Stepper stepper(scaled, b.columns, fine);

  Balls x(b.rows, b.columns, b.parts, Ball());
  Balls r = middles(b);
  std::vector<long> x_tops = column_tops(x);
  std::vector<long> r_tops = column_tops(r);
  const auto is_done = [&](size_t j) {
    return r_tops[j] + first.norm.top() <= std::max(x_tops[j], -terms.top() - 2) - bits - 1;
  };
  long steps = 0;
  for (; steps < most_steps && !std::ranges::all_of(index_range(0, b.columns), is_done); ++steps) {
    report_progress(
        "solving", std::min(static_cast<double>(2 * steps) / static_cast<double>(most_steps), 1.0));
    stepper.step(first.r, x, r, unit);
    r_tops = column_tops(r);
    if (steps == 0) x_tops = column_tops(x);
  }
  x_tops = column_tops(x);

  std::vector<Bound> errors(b.columns);
  for (size_t e = 0; e < b.size(); ++e) {
    Bound& error = errors[e / b.parts % b.columns];
    error = std::max(error, b[e].radius + r[e].size());
  }
  for (size_t j = 0; j < b.columns; ++j) {
    const Bound in_a = (first.spread + terms.scaled(fine)) * Bound::power(x_tops[j]);
    errors[j] = first.norm * (errors[j] + Bound(static_cast<double>(steps), unit + 1) + in_a);
  }
  for (size_t e = 0; e < x.size(); ++e) x[e].radius = errors[e / b.parts % b.columns];
  return detail::scaled(std::move(x), {}, b_tops);
}

}  // namespace sunzi::detail
