#include "functions/power.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include "alu/blocks.hpp"
#include "alu/extend.hpp"
#include "format/modular.hpp"
#include "format/spelling.hpp"
#include "functions/divide.hpp"
#include "functions/tools.hpp"
#include "kernels/kernels.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// From the top bit down, so that no step is larger than the result. One or two steps for each bit.
template <class Multiply>
Residues by_squaring(const Residues& x, const Residues& exponent, const Residues& one,
                     const Multiply& multiply) {
  std::vector<mpz_class> exponents(exponent.count());
  reverse_integers(exponent, exponents);
  size_t bits = 0;
  for (const mpz_class& e : exponents) {
    if (e < 0) throw std::domain_error("an integer power needs an exponent that is not negative");
    bits = std::max(bits, mpz_sizeinbase(e.get_mpz_t(), 2));
  }
  Residues power = broadcast(one, x.count());
  for (const auto all = static_cast<double>(bits); bits-- > 0;) {
    report_progress(1 - static_cast<double>(bits) / all);
    power = multiply(power, power);
    const Flags set(x.count(),
                    [&](size_t e) { return mpz_tstbit(exponents[e].get_mpz_t(), bits); });
    if (set.any()) power = multiply(power, set.all_are(1) ? x : select(set, x, one));
  }
  return power;
}

/// A format whose F and W are both above 4·N, and whose F is coprime to every N of the block.
/// Null if the block's N have too many small factors between them.
SystemPtr montgomery_system(const Residues& n) {
  const double bits = measure(n) + 3;
  const std::vector<int> primes(preferred_moduli().begin() + 4, preferred_moduli().end());
  std::vector<int> fraction;
  std::vector<int> others(preferred_moduli().begin(), preferred_moduli().begin() + 4);
  double have = 0;
  for (size_t first = 0; first < primes.size(); first += 64) {
    const std::vector run(primes.data() + first,
                          primes.data() + std::min(primes.size(), first + 64));
    const Scratch digits(run.size(), planes(n));
    if (have < bits) extend(n, Base::of(run), digits);
    for (size_t i = 0; i < run.size(); ++i) {
      const Digit* const plane = digits.planes().plane(i);
      const bool usable =
          have < bits && std::find(plane, plane + n.count(), 0) == plane + n.count();
      (usable ? fraction : others).push_back(run[i]);
      if (usable) have += std::log2(run[i]);
    }
  }
  std::vector<int> moduli = fraction;
  double whole = 0;
  for (size_t i = 0; i < others.size() && whole < bits; ++i)
    whole += std::log2(moduli.emplace_back(others[i]));
  if (have < bits || whole < bits) return nullptr;

  static Cache<std::string, System> cache;
  const std::string name = fmt::format("{}/{}", fmt::join(moduli, ","), fraction.size());
  return cache.get(name, [&] { return std::make_shared<System>(name, moduli, fraction.size()); });
}

/// Multiplication modulo N of numbers scaled by F.
class Montgomery {
 public:
  explicit Montgomery(Residues n)
      : n_(std::move(n)), minus_inverse_(zeros(n_.system(), n_.count())) {
    for (size_t i = 0; i < n_.system()->fraction_digits(); ++i) {
      const int m = base_of(n_).list()[i];
      for (size_t e = 0; e < n_.count(); ++e) {
        planes(minus_inverse_).at(i, e) = centred(-inverse_modulo(planes(n_).at(i, e), m), m);
      }
    }
  }

  /// (A·B + Q·N)/F, where Q = −A·B/N mod F, centred, makes the division exact.
  /// In and out: at most N in size, since N²/F + N/2 is.
  Residues operator()(const Residues& a, const Residues& b) const {
    const Kernels& lanes = kernels();
    const System& system = *n_.system();
    const size_t f = system.fraction_digits();
    const Moduli whole = system.whole()->moduli();
    Residues result(n_.system(), n_.count(), n_.bound());
    const Planes t = planes(result);
    const Scratch q(whole.size(), t);
    PerEntry<Digit> unused(t);
    lanes.multiply(system.all()->moduli(), planes(a), planes(b), t);
    lanes.multiply(system.fraction()->moduli(), t, planes(minus_inverse_), t);
    extend(system.normaliser().fraction_to_whole, t, q, unused.data());
    lanes.multiply_add(whole, q, planes(n_).from(f), t.from(f), t.from(f));
    lanes.multiply(whole, t.from(f), system.normaliser().inverse, t.from(f));
    extend(system.normaliser().whole_to_fraction, t.from(f), t, unused.data());
    return result;
  }

 private:
  Residues n_;
  Residues minus_inverse_;  // in the fractional digits
};

Residues modular_power_block(const Residues& x, const Residues& exponent, const Residues& modulus) {
  const SystemPtr work = montgomery_system(modulus);
  if (!work) {
    if (x.count() == 1) throw_too_wide(2 * modulus.bound());
    Residues result = zeros(x.system(), x.count());
    for (size_t e = 0; e < x.count(); ++e) {
      put(result, e, modular_power_block(take(x, e, 1), take(exponent, e, 1), take(modulus, e, 1)));
    }
    return result;
  }
  const Residues n = recast(modulus, work);
  const auto reduce = [&](const Residues& value) {
    return integer_remainder(value, n, Rounding::floor);
  };
  const Residues one = reduce(forward_integer(work, scale_of(work)));
  const Residues base = reduce(recast(integer_remainder(x, modulus, Rounding::floor), work) * one);
  const Montgomery multiply(n);
  const Residues power = by_squaring(base, exponent, one, multiply);
  return recast(reduce(multiply(power, forward_integer(work, 1))), x.system());
}

}  // namespace

Residues integer_power(const Residues& x, const Residues& exponent) {
  return map_blocks(x.system(), {&x, &exponent}, [&](std::span<const Residues> block) {
    return by_squaring(block[0], block[1], forward_integer(x.system(), 1),
                       [](const Residues& a, const Residues& b) { return a * b; });
  });
}

Residues modular_power(const Residues& x, const Residues& exponent, const Residues& modulus) {
  if (!signs(modulus).all_are(1))
    throw std::domain_error("a modular power needs a positive modulus");
  return map_blocks(x.system(), {&x, &exponent, &modulus}, [&](std::span<const Residues> block) {
    return modular_power_block(block[0], block[1], block[2]);
  });
}

}  // namespace sunzi::detail
