// Argument reduction, and the rounding of an approximation whose error is bounded.
#include "functions/elementary.hpp"

#include <cmath>
#include <numbers>
#include <stdexcept>

#include "functions/divide.hpp"
#include "functions/series.hpp"
#include "functions/tools.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::numbers::ln2;

/// The result is value·factor: a working fraction below 2^16, times an integer.
struct Approximation {
  Residues value;
  Residues factor;
};

struct Needs {
  double factor_bits = 0;   ///< of the largest factor
  double extra_loss = 0;    ///< bits by which a large argument multiplies the errors
  double operand_bits = 0;  ///< of the largest integer that the working format must hold
};

/// Rounds both ends of the error interval. If they differ, tries once more with twice the bits,
/// and after that takes the value for a tie.
Residues evaluate(const SystemPtr& system, Needs needs,
                  const std::function<Approximation(const Series&)>& approximate) {
  const double size = system->fraction()->bits() + needs.factor_bits;
  const double most = (widest_working_bits - 200) / 2;  // room for the divisions inside
  for (double margin = 20;;) {
    const int halvings = Series::halvings_for(size + margin);
    // Covers series.hpp's errors, with arguments and multiples of log 2 up to 2^15.
    const double loss = 2 * halvings + 40 + std::ceil(needs.extra_loss);
    const double bits = size + loss + margin;
    const SystemPtr work = working_system(std::max(18.0, needs.operand_bits + 4 - 2 * bits), bits);
    const auto [value, factor] = approximate(Series(work, halvings));
    const Residues error = forward_integer(work, mpz_class(1) << static_cast<mp_bitcnt_t>(loss));
    const Residues units = factor * forward_integer(work, scale_of(system));
    const Residues low = multiply_fractions(value - error, units);
    const Residues high = multiply_fractions(value + error, units);
    if (same_digits(work->digits(), planes(low), planes(high))) return recast(low, system);
    const double more = std::min(size + 100, most - size - loss - 2 * halvings);
    if (margin > 20 || more <= margin) return recast(select(is_odd(low), high, low), system);
    margin = more;
  }
}

Residues integer(const Series& series, const mpz_class& value) {
  return forward_integer(series.system(), value);
}

/// log₂ of the largest |X/F|, or 0.
double whole_bits(const Residues& x) {
  return std::max(0.0, measure(x) - x.system()->fraction()->bits());
}

/// X/F of each entry.
std::vector<Estimate> estimate_values(const Residues& x) {
  std::vector<Estimate> values = estimate_entries(x).values;
  for (Estimate& value : values) value = value / Estimate::of(scale_of(x.system()));
  return values;
}

/// e^x = 2^k·e^(x − k·log 2), with k ≥ 0 chosen from estimates of x.
class Exponential {
 public:
  Exponential(const System& system, const std::vector<Estimate>& x)
      : visible(x.size()), twos_(x.size()) {
    for (size_t e = 0; e < x.size(); ++e) {
      const double bits = x[e].value() / ln2;
      if (bits > system.whole()->bits() + 1) throw_overflow(system, "a power");
      if (bits < -system.fraction()->bits() - 3) continue;
      visible.data()[e] = 1;
      twos_[e] = std::max(0L, std::lround(bits));
      factor_bits = std::max(factor_bits, static_cast<double>(twos_[e]));
      while (std::ldexp(1, size_) < -bits) ++size_;
    }
  }

  /// In: x is 0 where it is not `visible`.
  [[nodiscard]] Approximation operator()(const Series& series, Residues x) const {
    const SystemPtr& work = series.system();
    if (factor_bits > 0) {
      x = x - series.log_two() * from_estimates(work, x.count(), [&](size_t e) {
                return Estimate{static_cast<double>(twos_[e]), 0};
              });
    }
    return {series.exp(x, size_), from_estimates(work, x.count(), [&](size_t e) {
              return Estimate{static_cast<double>(visible[e]), twos_[e]};
            })};
  }

  Flags visible;  ///< 0 where the result is below 1/8 of a unit
  double factor_bits = 0;

 private:
  std::vector<long> twos_;
  int size_ = 0;
};

/// log(X/F) = k·log 2 + 2·atanh((A − B)/(A + B)), where A/B = X/(F·2^k) is near 1. In: X > 0.
Residues logarithm(const Series& series, const Residues& x) {
  const SystemPtr& work = series.system();
  std::vector<long> twos;
  for (const Estimate value : estimate_values(x)) twos.push_back(std::lround(value.bits()));
  const double bound = std::max(x.bound(), x.system()->fraction()->bits()) + 1;
  const auto shifted = [&](const Residues& value, long sign) {
    const Residues powers = from_estimates(work, x.count(), [&](size_t e) {
      return Estimate{1, std::max(0L, sign * twos[e])};
    });
    return proven_multiply_add(value, powers, zeros(work, 1), bound);
  };
  const Residues a = shifted(recast(x, work), -1);
  const Residues b = shifted(integer(series, scale_of(x.system())), 1);
  const Residues half = series.atanh(divide_fractions(a - b, a + b));
  const Residues k = from_estimates(work, x.count(), [&](size_t e) {
    return Estimate{static_cast<double>(twos[e]), 0};
  });
  return half + half + series.log_two() * k;
}

/// cos(x − quarters·π/2)
Residues shifted_cosine(const Residues& x, int quarters) {
  return map_blocks(x.system(), {&x}, [&](std::span<const Residues> block) {
    return evaluate(x.system(), {.extra_loss = whole_bits(block[0])}, [&](const Series& series) {
      const Residues turn = series.half_pi() * integer(series, 4);
      const Residues angle = convert_fractions(block[0], series.system()) -
                             series.half_pi() * integer(series, quarters);
      return Approximation{
          series.cos(angle - turn * divide_nearest(series.system(), angle, 1, turn)),
          integer(series, 1)};
    });
  });
}

/// log x of each entry, to a relative precision of 20 bits however near 1 it is. In: X > 0.
std::vector<Estimate> estimate_logarithms(const Residues& x) {
  const SystemPtr room =
      widened(x.system(), std::max(x.bound(), x.system()->fraction()->bits()) + 1);
  const auto excess = estimate_values(recast(x, room) - forward_integer(room, scale_of(room)));
  std::vector<Estimate> logs = estimate_values(x);
  for (size_t e = 0; e < logs.size(); ++e) {
    const double bits = excess[e].bits();
    logs[e] = bits < -30
                  ? excess[e]
                  : Estimate{bits < -1 ? std::log1p(excess[e].value()) : logs[e].bits() * ln2, 0};
  }
  return logs;
}

Residues power_block(const SystemPtr& system, const Residues& x, const Residues& y) {
  const size_t count = x.count();
  const Flags x_signs = signs(x);
  const Flags y_signs = signs(y);
  const Residues whole = whole_part(y, Rounding::nearest);
  const Flags y_whole = is_zero(fraction_part(y, whole));
  const Flags y_odd = is_odd(whole);
  const Flags result_signs(count, [&](size_t e) {
    if (x_signs[e] == 0 && y_signs[e] < 0)
      throw std::domain_error("division by zero: 0 to a negative power");
    if (x_signs[e] < 0 && y_whole[e] == 0)
      throw std::domain_error("a negative number to a power that is not whole");
    return x_signs[e] == 0 ? 1 - y_signs[e] : x_signs[e] < 0 && y_odd[e] != 0 ? -1 : 1;
  });

  const SystemPtr room = widened(x.system(), std::max(x.bound(), system->fraction()->bits()) + 1);
  const Residues base = select(x_signs.is(0), forward_integer(room, scale_of(room)),
                               flagged(x_signs, recast(x, room)));
  std::vector<Estimate> products = estimate_logarithms(base);
  const std::vector<Estimate> exponents = estimate_values(y);
  for (size_t e = 0; e < count; ++e) products[e] = products[e] * exponents[e];
  const Exponential exponential(*system, products);
  const Residues exponent = flagged(
      {count, [&](size_t e) { return exponential.visible[e] != 0 && products[e].sign() != 0; }}, y);

  return evaluate(system, {exponential.factor_bits, whole_bits(exponent), base.bound()},
                  [&](const Series& series) {
                    const SystemPtr& work = series.system();
                    const Residues product = proven_multiply_fractions(
                        logarithm(series, base), convert_fractions(exponent, work),
                        2 * work->fraction()->bits() + 15);
                    const auto [value, factor] = exponential(series, product);
                    return Approximation{value, flagged(result_signs, factor)};
                  });
}

}  // namespace

Residues exp(const Residues& x) {
  return map_blocks(x.system(), {&x}, [&](std::span<const Residues> block) {
    const Exponential exponential(*x.system(), estimate_values(block[0]));
    const Residues argument = flagged(exponential.visible, block[0]);
    return evaluate(x.system(), {.factor_bits = exponential.factor_bits},
                    [&](const Series& series) {
                      return exponential(series, convert_fractions(argument, series.system()));
                    });
  });
}

Residues log(const Residues& x) {
  if (!signs(x).all_are(1)) throw std::domain_error("logarithm of a number that is not positive");
  return map_blocks(x.system(), {&x}, [&](std::span<const Residues> block) {
    return evaluate(x.system(), {.operand_bits = measure(block[0])}, [&](const Series& series) {
      return Approximation{logarithm(series, block[0]), integer(series, 1)};
    });
  });
}

Residues sin(const Residues& x) { return shifted_cosine(x, 1); }

Residues cos(const Residues& x) { return shifted_cosine(x, 0); }

Residues atan(const Residues& x) {
  return map_blocks(x.system(), {&x}, [&](std::span<const Residues> block) {
    return evaluate(x.system(), {.operand_bits = measure(block[0])}, [&](const Series& series) {
      // atan x = π/2 − atan(1/x) for x > 1
      const Flags sign = signs(block[0]);
      const Residues size = flagged(sign, recast(block[0], series.system()));
      const Residues one = integer(series, scale_of(x.system()));
      const Flags large = compare(size, one).is(1);
      const Residues angle =
          series.atan(divide_fractions(select(large, one, size), select(large, size, one)));
      return Approximation{large.any() ? select(large, series.half_pi() - angle, angle) : angle,
                           flagged(sign, integer(series, 1))};
    });
  });
}

Residues pi(const SystemPtr& system) {
  return evaluate(system, {.factor_bits = 1}, [&](const Series& series) {
    return Approximation{series.half_pi(), integer(series, 2)};
  });
}

Residues pow(const SystemPtr& system, const Residues& x, const Residues& y) {
  return map_blocks(system, {&x, &y}, [&](std::span<const Residues> block) {
    return power_block(system, block[0], block[1]);
  });
}

}  // namespace sunzi::detail
