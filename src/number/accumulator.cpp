#include "sunzi/accumulator.hpp"

#include <bit>

#include "alu/normalise.hpp"
#include "functions/tools.hpp"
#include "kernels/kernels.hpp"
#include "number/operands.hpp"

namespace sunzi::detail {

void accumulate(const Format& format, Value& value, bool array, bool subtract, const Operand& a,
                const Operand& b) {
  const SystemPtr& system = Access::system(format);
  Residues& sum = value.residues;
  const auto scaled_bound = [&](const Operand& x, bool afresh) {
    const double scale = scaled(x) ? 0 : system->fraction()->bits() + bits_slack;
    if (x.residues == nullptr) return static_cast<double>(std::bit_width(x.plain.size)) + scale;
    require_same_format(*system, *x.residues->system());
    if (array && x.array) require_same_size(sum, *x.residues);
    return (afresh ? measure(*x.residues) : x.residues->bound()) + scale;
  };
  const auto next_bound = [&](bool afresh) {
    const double term = scaled_bound(a, afresh) + scaled_bound(b, afresh);
    return sum_bound(afresh ? measure(sum) : sum.bound(), term) + bits_slack;
  };

  double bound = next_bound(false);
  if (!base_of(sum).holds(bound)) bound = next_bound(true);
  // Room for 2^8 such terms, and for each factor even where the other is zero.
  const double needed = std::max(
      {bound, scaled(a) ? 0 : scaled_bound(a, false), scaled(b) ? 0 : scaled_bound(b, false)});
  if (!base_of(sum).holds(needed)) sum = recast(sum, widened(system, needed + 8));

  const Borrowed x = residues_of(a, sum.system(), true);
  const Borrowed y = residues_of(b, sum.system(), true);
  const Borrowed factor =
      subtract ? Borrowed(wrapping_subtract(zeros(sum.system(), 1), *x)) : Borrowed(&*x);
  kernels().multiply_add(base_of(sum).moduli(), planes(*factor), planes(*y), planes(sum),
                         planes(sum));
  sum.set_bound(bound);
}

Value accumulated(const Format& format, const Value& sum) {
  return {normalise(recast(sum.residues, Access::system(format)))};
}

}  // namespace sunzi::detail
