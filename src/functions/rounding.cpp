#include "functions/rounding.hpp"

#include "alu/normalise.hpp"
#include "functions/tools.hpp"

namespace sunzi::detail {
namespace {

/// −F is in every format's range, and F is not where W is 2.
Residues minus_one(const SystemPtr& system) { return forward_integer(system, -scale_of(system)); }

}  // namespace

Residues fraction_part(const Residues& x, const Residues& whole) {
  return proven_multiply_add(whole, minus_one(x.system()), x, x.system()->fraction()->bits());
}

Residues whole_part(const Residues& x, Rounding rounding) {
  Residues nearest = normalise(x);
  if (rounding == Rounding::nearest) return nearest;
  const Flags rest = signs(fraction_part(x, nearest));
  if (rounding == Rounding::floor) return step(nearest, -rest.is(-1));
  if (rounding == Rounding::ceil) return step(nearest, rest.is(1));
  const Flags sign = signs(x);
  return step(nearest,
              {x.count(), [&](std::size_t e) { return rest[e] == -sign[e] ? rest[e] : 0; }});
}

Residues scaled_up(const Residues& x) {
  return scale_of(x.system()) == 1 ? x : -x * minus_one(x.system());
}

Residues convert_fractions(const Residues& x, const SystemPtr& to) {
  const SystemPtr& from = x.system();
  if (scale_of(from) == scale_of(to)) return recast(x, to);
  // X·F₂/F₁ is one normalisation, in a format wide enough for X·F₂.
  const double bits = std::max(measure(x), 0.0);
  if (bits - from->fraction()->bits() > to->whole()->bits() + 1) throw_overflow(*to, "the value");
  const SystemPtr wide = widened(from, bits + to->fraction()->bits() + 1);
  return recast(multiply_fractions(recast(x, wide), forward_integer(wide, scale_of(to))), to);
}

}  // namespace sunzi::detail
