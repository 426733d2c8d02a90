// power and expm: squarings in residues, with a common exponent and a running error bound.
#include <cmath>

#include "alu/normalise.hpp"
#include "functions/tools.hpp"
#include "modular/zeros.hpp"
#include "spectral/power_engine.hpp"
#include "spectral/similarity.hpp"
#include "sunzi/error.hpp"
#include "support/memory.hpp"
#include "support/progress.hpp"

namespace sunzi {
namespace {

using namespace detail;
using std::size_t;

/// Each entry is within 2^error of that of m, times 2^twos. Those of m are at most about 1/n.
struct Floating {
  std::shared_ptr<Square> m;
  double twos;  // a whole number
  double error;
  double size = m->largest_bits();
};

double order_bits(size_t order) { return std::log2(static_cast<double>(order)); }

class Multiplier {
 public:
  Multiplier(Digits& goal, size_t products) : goal_(goal), products_(products) {}

  Floating operator()(const Floating& a, const Floating& b) const {
    report_progress("multiplying", static_cast<double>(done_++) / static_cast<double>(products_));
    ++goal_.report().iterations;
    const double n = order_bits(a.m->order);
    const double carried =
        n + sum_bound(sum_bound(a.size + b.error, a.error + b.size), a.error + b.error);
    Floating c{a.m->times(*b.m), a.twos + b.twos,
               sum_bound(carried, -a.m->system->fraction()->bits()) + 1e-6};
    const double up = std::floor(-sum_bound(c.size, c.error) - n);
    if (up <= 0) return c;
    c.m->double_up(static_cast<size_t>(up));
    return {std::move(c.m), c.twos - up, c.error + up, c.size + up};
  }

 private:
  Digits& goal_;
  size_t products_;
  mutable size_t done_ = 0;
};

Enclosure enclose(const Floating& x, const Similarity& scaling, double bits, Digits& goal) {
  if (x.error > x.size - 2) return {x.m->order, x.m->order};  // nothing shows, and all may be zero
  if (std::abs(x.twos) > 4e8)
    throw Overflow("overflow: the result's decimal exponent is beyond ±100000000");
  goal.report().condition = std::max(0.0, (x.error - x.size + bits) * std::log10(2.0));
  Enclosure result(x.m->integers(), *x.m->system, static_cast<long>(x.twos), x.error);
  scaling.undo(result);
  return result;
}

SystemPtr system_for(size_t order, double bits, double matrices, Digits& goal) {
  SystemPtr system = working_system(order_bits(order) + 4, bits);
  require_memory(matrices * static_cast<double>(order * order * system->digits() * sizeof(Digit)),
                 "the powers of the matrix");
  goal.note_format(*system);
  return system;
}

/// Each block on the diagonal has an exponent of its own this way, and far less work.
RationalMatrix by_components(
    const RationalMatrix& a, size_t digits, Report* report,
    const std::function<RationalMatrix(const RationalMatrix&, Report*)>& function) {
  Digits goal(digits, report);
  const std::vector<Indices> all = components(a);
  if (all.size() == 1) return function(a, report);
  RationalMatrix result(a.rows(), a.rows());
  Report& total = goal.report();
  for (const Indices& part : all) {
    Report one;
    const RationalMatrix block = function(submatrix(a, part, part), &one);
    for (size_t e = 0; e < part.size() * part.size(); ++e) {
      set_entry(result, part[e / part.size()], part[e % part.size()], entries_of(block)[e]);
    }
    total = {total.unproven_zeros + one.unproven_zeros,
             one.format.empty() ? total.format : one.format, total.iterations + one.iterations,
             std::max(total.condition, one.condition), std::max(total.error, one.error)};
  }
  return result;
}

/// Aᵏ exactly, as long as its entries stay short.
std::optional<RationalMatrix> exact_power(PowerEngine& engine, const RationalMatrix& a,
                                          std::uint64_t k, double needed_bits) {
  double most = 8000;
  while (most > needed_bits && 8 * product_work(a.rows(), most) > fair_work) most /= 2;
  const auto is_short = [&](const RationalMatrix& x) {
    long least = 0;
    long greatest = 0;
    return std::ranges::all_of(entries_of(x), [&](const Packed& packed) {
      if (packed.form() == binary_form && std::abs(packed.exponent) > most) return false;
      const Exact y = unpacked(packed);
      least = std::min(least, y.exponent);
      greatest = std::max(greatest, y.exponent);
      return static_cast<double>(bit_length(y.numerator) + bit_length(y.denominator)) +
                 3.3 * static_cast<double>(greatest - least) <=
             most;
    });
  };
  using Maybe = std::optional<RationalMatrix>;
  return by_squaring(Maybe(a), k, [&](const Maybe& x, const Maybe& y) {
    return x && y && is_short(*x) ? Maybe(engine.exact_product(*x, *y)) : Maybe();
  });
}

RationalMatrix power_of_block(PowerEngine& engine, const RationalMatrix& a, std::uint64_t k,
                              bool inverted, size_t digits, Report* report) {
  RationalMatrix inverse;
  Report inverting;
  Digits goal(digits, report, [&] {
    if (!inverted) return Zeros{zeros_of_power(a, k, true)};
    return Zeros{inverting.unproven_zeros == 0 ? zeros_of_power(inverse, k, false)
                                               : std::vector(a.rows() * a.rows(), Known::nothing)};
  });
  if (auto exact = exact_power(engine, a, k, goal.bits())) {
    if (!inverted) return std::move(*exact);
    if (k == 1 || bits_of(*exact) - bits_of(a) < 200) return inv(*exact, digits, report);
  }
  const size_t products =
      static_cast<size_t>(std::bit_width(k)) + static_cast<size_t>(std::popcount(k));
  const double n = order_bits(a.rows());
  return goal.by_raising_precision(
      goal.bits() + static_cast<double>(products) * (n + 1) + 32,
      [&](double bits) { return static_cast<double>(products) * product_work(a.rows(), bits); },
      [&](double bits) {
        const SystemPtr system = system_for(a.rows(), bits, 4 * engine.share(), goal);
        if (inverted)
          inverse = inv(a, static_cast<size_t>(system->fraction()->bits() / 3.3) + 2, &inverting);
        const RationalMatrix& base = inverted ? inverse : a;
        // Scaling could magnify what an unproven zero hides.
        const Similarity scaling(base, inverting.unproven_zeros == 0);
        const double twos = std::ceil(scaling.norm(false) + n);
        const Floating x{
            engine.square(system, a.rows(), units_of(system, base, scaling.over(twos))), twos,
            -system->fraction()->bits()};
        return enclose(by_squaring(x, k, Multiplier(goal, products)), scaling, bits, goal);
      });
}

/// e^X/2^twos by Taylor's series, in blocks of √terms powers (Paterson and Stockmeyer).
/// In: ‖X‖∞ ≤ 2^−small ≤ 1/2. Out: an error below 32·n units.
Dense taylor(const Dense& x, double small, long twos, Digits& goal) {
  const SystemPtr& system = x.system();
  std::vector<Residues> coefficients;
  mpz_class c = scale_of(system) >> static_cast<mp_bitcnt_t>(twos);
  for (unsigned k = 0; static_cast<double>(bit_length(c)) + 1 > k * small; c /= ++k)
    coefficients.push_back(forward_integer(system, c));
  const auto block = static_cast<size_t>(std::ceil(std::sqrt(coefficients.size())));

  std::vector powers{Dense::diagonal(system, x.rows, scale_of(system)), x};
  while (powers.size() <= block) {
    report_progress("summing the series",
                    static_cast<double>(powers.size()) / static_cast<double>(2 * block));
    powers.push_back(powers.back() * x);
    powers.back().entries.set_bound(system->fraction()->bits());
  }
  const double bound = 2 * system->fraction()->bits() + 2;
  std::optional<Dense> sum;
  for (size_t end = round_up(coefficients.size(), block); end > 0; end -= block) {
    report_progress(
        "summing the series",
        1 - static_cast<double>(end) / static_cast<double>(2 * coefficients.size() + 2 * block));
    Residues sums =
        sum ? product_sums(*sum, powers[block]).entries : zeros(system, x.entries.count());
    for (size_t k = end - block; k < std::min(end, coefficients.size()); ++k) {
      sums = proven_multiply_add(powers[k % block].entries, coefficients[k], sums, bound);
    }
    sum = Dense{normalise(std::move(sums)), x.rows, x.rows};
  }
  goal.report().iterations += 2 * block;
  return std::move(sum.value());
}

RationalMatrix exponential_of_block(const RationalMatrix& a, size_t digits, Report* report) {
  Digits goal(digits, report, [&] { return Zeros{zeros_of_exponential(a)}; });
  const double n = order_bits(a.rows());
  const Similarity scaling(a);
  const double norm = scaling.norm(true);
  if (norm == zero_bound) return identity(a.rows());

  // e^A = (e^(A/2^squarings))^(2^squarings)
  const auto squarings = [&](double bits) {
    return std::max(0.0, std::ceil(norm + std::cbrt(bits) / 2 + 1));
  };
  return goal.by_raising_precision(
      goal.bits() + squarings(goal.bits()) * (n + 1) + 2 * n + 32,
      [&](double bits) {
        return (squarings(bits) + std::sqrt(bits)) * product_work(a.rows(), bits);
      },
      [&](double bits) {
        const SystemPtr system = system_for(a.rows(), bits, 5 + std::sqrt(bits) / 2, goal);
        const double count = squarings(bits);
        const auto twos = static_cast<long>(n + 2);
        const Dense x = to_dense(system, a, scaling.over(count));
        Floating y{local_square(taylor(x, count - norm, twos, goal)), static_cast<double>(twos),
                   n + 5 - system->fraction()->bits()};
        const Multiplier multiply(goal, static_cast<size_t>(count));
        for (long i = 0;
             i < static_cast<long>(count) && y.error <= y.size - 2 && std::abs(y.twos) <= 4e8; ++i)
          y = multiply(y, y);
        return enclose(y, scaling, bits, goal);
      });
}

}  // namespace

RationalMatrix detail::power_on(PowerEngine& engine, const RationalMatrix& a, std::int64_t exponent,
                                size_t digits, Report* report) {
  require_square(a, "power");
  const Plain k(exponent);
  try {
    return by_components(a, digits, report, [&](const RationalMatrix& block, Report* part) {
      if (part != nullptr) *part = {};
      return k.size == 0 ? identity(block.rows())
                         : power_of_block(engine, block, k.size, k.negative, digits, part);
    });
  } catch (const SingularMatrix&) {  // with the rank of a block, or of a power
    throw SingularMatrix(rank(a), a.rows());
  }
}

RationalMatrix power(const RationalMatrix& a, std::int64_t exponent, size_t digits,
                     Report* report) {
  PowerEngine engine;
  return power_on(engine, a, exponent, digits, report);
}

RationalMatrix expm(const RationalMatrix& a, size_t digits, Report* report) {
  require_square(a, "expm");
  return by_components(a, digits, report, [&](const RationalMatrix& block, Report* part) {
    return exponential_of_block(block, digits, part);
  });
}

}  // namespace sunzi
