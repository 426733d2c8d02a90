#include "functions/root.hpp"

#include <cmath>
#include <stdexcept>

#include "convert/exact.hpp"
#include "format/modular.hpp"
#include "functions/tools.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The root is carried with this many extra bits, and the working format has twice as many.
constexpr long root_guard = 10;

/// N = X·scale = root² + rest, with √N within 5/8 of `root`, in a working format.
struct Root {
  Root(const Residues& x, const mpz_class& scale) {
    const Estimates estimates = estimate_entries(x);
    if (std::ranges::any_of(estimates.values, [](Estimate e) { return e.sign() < 0; })) {
      throw std::domain_error("square root of a negative number");
    }
    const double bits = (std::max(x.bound(), 0.0) + log2_of(scale)) / 2;
    const SystemPtr work = working_system(3, std::max(bits + 2 * root_guard, 56.0));
    const Residues n = recast(x, work) * forward_integer(work, scale);
    root = goldschmidt(n, estimates, Estimate::of(scale), bits);
    rest = proven_multiply_add(root, -root, n, bits + 2);
    const Residues twice = root + root;
    if (compare(absolute(rest), twice).is(1).any())
      throw std::logic_error("a root failed its remainder check");
  }

  /// With a = N·4^t in (1/4, 1], s → √a and h → 1/(2·√a); each step squares the error 1/2 − s·h.
  static Residues goldschmidt(const Residues& n, const Estimates& estimates, Estimate scale,
                              double bits) {
    const SystemPtr& work = n.system();
    const mpz_class& one = scale_of(work);
    const Estimate unit = Estimate::of(one);
    const double bound = 2 * work->fraction()->bits() + 2;
    const auto times = [&](const Residues& a, const Residues& b) {
      return proven_multiply_fractions(a, b, bound);
    };

    std::vector<long> t(n.count());
    std::vector<double> seeds(n.count());
    for (size_t e = 0; e < n.count(); ++e) {
      if (estimates[e].sign() == 0) continue;
      const Estimate share = estimates[e] * scale / unit / unit;
      t[e] = static_cast<long>(-share.bits() / 2);
      seeds[e] = 0.5 / std::sqrt((share * Estimate{1, 2 * t[e]}).value());
    }
    const Residues a = times(n, from_estimates(work, n.count(), [&](size_t e) {
                               return Estimate{1, 2 * t[e]};
                             }));
    Residues h = from_estimates(work, n.count(), [&](size_t e) {
      return unit * Estimate{seeds[e], 0};
    });
    Residues s = times(a, h + h);
    const Residues half = forward_integer(work, one / 2);
    for (int left = doublings(estimates.precision - 2, bits + root_guard); left > 0; --left) {
      const Residues error = half - times(s, h);
      s = s + times(s, error);
      if (left > 1) h = h + times(h, error);
    }

    // The integer s is √N·2^t. Residues shift only to the left, so bring all entries to 2^top,
    // normalise, and take the common factor 2^top/F away with a second multiplication.
    const long top = unit.exponent + root_guard;
    s = times(s, from_estimates(work, n.count(), [&](size_t e) {
                return Estimate{1, top - t[e]};
              }));
    const mpz_class back =
        rounded_quotient(one * one, mpz_class(1) << static_cast<mp_bitcnt_t>(top));
    return proven_multiply_fractions(s, forward_integer(work, back),
                                     work->fraction()->bits() + bits + 1);
  }

  Residues root;
  Residues rest;
};

}  // namespace

Residues integer_root(const Residues& x) {
  return map_blocks(x.system(), {&x}, [&](std::span<const Residues> block) {
    const Root r(block[0], 1);
    return recast(step(r.root, -signs(r.rest).is(-1)), x.system());
  });
}

Residues fraction_root(const Residues& x) {
  return map_blocks(x.system(), {&x}, [&](std::span<const Residues> block) {
    // (q ± 1/2)² = q² ± q + 1/4
    const Root r(block[0], scale_of(x.system()));
    const Flags above = compare(r.rest, r.root);
    const Flags below = compare(r.rest, -r.root);
    const Flags zero = is_zero(r.root);
    const Flags steps(zero.count(), [&](size_t e) {
      return above[e] > 0 ? 1 : below[e] <= 0 && zero[e] == 0 ? -1 : 0;
    });
    return recast(step(r.root, steps), x.system());
  });
}

}  // namespace sunzi::detail
