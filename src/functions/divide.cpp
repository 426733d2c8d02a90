#include "functions/divide.hpp"

#include <cmath>
#include <stdexcept>

#include "format/modular.hpp"
#include "functions/tools.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The working format is this much finer than the quotient. At most 11 steps each lose less than 2
/// of its units, so together they stay below 1/8 of the quotient's.
constexpr double guard_bits = 9;

/// One block of X·scale/Y. An entry with Y = 0 has the quotient 0.
class Quotient {
 public:
  Quotient(const Residues& x, const mpz_class& scale, const Residues& y)
      : x_(x),
        y_(y),
        scale_(scale),
        dividends_(estimate_entries(x)),
        divisors_(estimate_entries(y)) {
    for (size_t e = 0; e < x.count(); ++e) {
      if (divisors_[e].sign() == 0) continue;
      const Estimate ratio = dividends_[e] / divisors_[e];
      if (ratio.sign() != 0)
        shift_ = std::max(shift_, ratio.exponent + std::ilogb(ratio.mantissa) + 1);
    }
  }

  /// Every quotient is at most about 2^bits() in size.
  [[nodiscard]] double bits() const { return static_cast<double>(shift_) + log2_of(scale_); }
  [[nodiscard]] Flags divisor_signs() const {
    return {y_.count(), [&](size_t e) { return divisors_[e].sign(); }};
  }

  /// Within 5/8 of the quotient.
  [[nodiscard]] Residues estimate(const SystemPtr& system) const {
    if (bits() + 6 > std::min(dividends_.precision, divisors_.precision)) {
      return recast(goldschmidt(), system);
    }
    const Estimate scale = Estimate::of(scale_);
    return from_estimates(system, x_.count(), [&](size_t e) {
      return divisors_[e].sign() == 0 ? Estimate() : dividends_[e] * scale / divisors_[e];
    });
  }

 private:
  /// Scales n/d = X/(Y·2^shift) so that d is near 1, and multiplies both by 2 − d until it is 1.
  [[nodiscard]] Residues goldschmidt() const {
    const auto shift = static_cast<double>(shift_);
    const double y_bits = std::max(y_.bound(), 0.0);
    // The second term leaves the seed all the bits of a double.
    const SystemPtr work =
        working_system(2, std::max(bits() + guard_bits, (y_bits + shift + 54) / 2));
    const mpz_class& one = scale_of(work);
    const double bound = 2 * work->fraction()->bits() + 1;
    const auto times = [&](const Residues& a, const Residues& b) {
      return proven_multiply_fractions(a, b, bound);
    };

    Estimate square = Estimate::of(one) * Estimate::of(one);
    square.exponent -= shift_;
    const Residues seed = from_estimates(work, x_.count(), [&](size_t e) {
      return divisors_[e].sign() == 0 ? Estimate() : square / divisors_[e];
    });
    const mpz_class power = mpz_class(1) << static_cast<mp_bitcnt_t>(shift_);
    const Residues shifted = proven_multiply_add(recast(y_, work), forward_integer(work, power),
                                                 zeros(work, 1), y_bits + shift);
    Residues n = times(recast(x_, work), seed);
    Residues d = times(shifted, seed);

    const Residues two = forward_integer(work, 2 * one);
    for (int left = doublings(divisors_.precision - 1, bits() + guard_bits); left > 0; --left) {
      const Residues factor = wrapping_subtract(two, d);
      n = times(n, factor);
      if (left > 1) d = times(d, factor);
    }
    return proven_multiply_fractions(n, forward_integer(work, scale_ * power), bound - guard_bits);
  }

  const Residues& x_;
  const Residues& y_;
  const mpz_class& scale_;
  Estimates dividends_;
  Estimates divisors_;
  long shift_ = 0;  // |X/Y| ≤ 2^shift, to the precision of the estimates
};

/// X·scale/Y = quotient + rest/|Y|, with |rest| < |Y|, in a format with room to correct them.
struct Division {
  Division(const System& target, const Residues& x, const mpz_class& scale, const Residues& y) {
    const Quotient estimates(x, scale, y);
    divisor_signs = estimates.divisor_signs();
    if (divisor_signs.is(0).any()) throw std::domain_error("division by zero");
    if (estimates.bits() > target.all()->bits() + 2) throw_overflow(target, "a quotient");
    const SystemPtr room = widened(x.system(), std::max(estimates.bits(), y.bound()) + 2);
    const Residues divisor = recast(y, room);
    quotient = estimates.estimate(room);
    size = flagged(divisor_signs, divisor);

    // The dividend and the product may wrap; their difference is small.
    const Residues minus_dividend =
        proven_multiply_add(recast(x, room), forward_integer(room, -scale), zeros(room, 1), 0);
    rest =
        flagged(-divisor_signs, proven_multiply_add(quotient, divisor, minus_dividend, y.bound()));
    rest_signs = signs(rest);
    if (!compare(flagged(rest_signs, rest), size).all_are(-1)) {
      throw std::logic_error("a quotient failed its remainder check");
    }
  }

  /// The step from `quotient` to the floor or the truncation.
  [[nodiscard]] Flags correction(Rounding rounding) const {
    if (rounding == Rounding::floor) return -rest_signs.is(-1);
    const Flags sign = signs(quotient);
    return {sign.count(), [&](size_t e) { return rest_signs[e] == -sign[e] ? rest_signs[e] : 0; }};
  }

  Residues quotient;
  Residues rest;
  Residues size;
  Flags divisor_signs{0};
  Flags rest_signs{0};
};

const mpz_class& unit_scale() {
  static const mpz_class one = 1;
  return one;
}

}  // namespace

Residues divide_nearest(const SystemPtr& system, const Residues& x, const mpz_class& scale,
                        const Residues& y) {
  return map_blocks(system, {&x, &y}, [&](std::span<const Residues> block) {
    const Division d(*system, block[0], scale, block[1]);
    const Residues distance = flagged(d.rest_signs, d.rest);
    const Flags side = compare(distance + distance, d.size);
    const Flags odd = side.is(0).any() ? is_odd(d.quotient) : Flags(side.count());
    const Flags steps(side.count(),
                      [&](size_t e) { return side[e] + odd[e] > 0 ? d.rest_signs[e] : 0; });
    return recast(step(d.quotient, steps), system);
  });
}

Residues divide_fractions(const Residues& x, const Residues& y) {
  return divide_nearest(x.system(), x, scale_of(x.system()), y);
}

Residues integer_quotient(const Residues& x, const Residues& y, Rounding rounding) {
  return map_blocks(x.system(), {&x, &y}, [&](std::span<const Residues> block) {
    const Division d(*x.system(), block[0], unit_scale(), block[1]);
    return recast(step(d.quotient, d.correction(rounding)), x.system());
  });
}

Residues integer_remainder(const Residues& x, const Residues& y, Rounding rounding) {
  return map_blocks(x.system(), {&x, &y}, [&](std::span<const Residues> block) {
    const Division d(*x.system(), block[0], unit_scale(), block[1]);
    const Residues rest = add_flagged(-d.correction(rounding), d.size, d.rest, d.size.bound());
    return recast(flagged(d.divisor_signs, rest), x.system());
  });
}

Residues gcd(const Residues& x, const Residues& y) {
  return map_blocks(x.system(), {&x, &y}, [&](std::span<const Residues> block) {
    // Euclid's algorithm holds for any quotient. One within 5/8 leaves |b| at most 5/8 of what it
    // was, so there are at most 1.5·bits + 1 steps.
    const SystemPtr room =
        widened(x.system(), std::max({block[0].bound(), block[1].bound(), 0.0}) + 2);
    Residues a = recast(block[0], room);
    Residues b = recast(block[1], room);
    Residues result = zeros(room, a.count());
    for (;;) {
      const Flags done = is_zero(b);
      if (done.any()) {  // such an entry goes on as a pair of zeros
        result = add_flagged(done, a, result, std::max(result.bound(), a.bound()));
        if (done.all_are(1)) return recast(absolute(result), x.system());
        a = flagged(done.is(0), a);
      }
      const Residues quotient = Quotient(a, unit_scale(), b).estimate(room);
      Residues rest = proven_multiply_add(quotient, -b, a, b.bound());
      a = std::exchange(b, std::move(rest));
    }
  });
}

}  // namespace sunzi::detail
