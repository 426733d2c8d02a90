#include "alu/flags.hpp"

#include "alu/arithmetic.hpp"
#include "alu/blocks.hpp"
#include "alu/extend.hpp"
#include "alu/magnitude.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {

using std::size_t;

Flags signs(const Residues& x) {
  const Support support(x);
  const size_t digits = support.base->size();
  Flags flags(x.count());
  for_blocks(x.count(), digits, table_work(digits) / 2, [&](size_t first, size_t length) {
    find_signs(*support.base, support.digits.entries(first, length), x.bound(),
               flags.data() + first);
  });
  return flags;
}

Flags compare(const Residues& a, const Residues& b) {
  require_same_format(a, b);
  const Residues difference = wrapping_subtract(a, b);
  Flags order = signs(difference);
  if (base_of(a).holds(difference.bound())) return order;
  // The difference can only have wrapped if the signs differ, and then they decide.
  const Flags first = signs(broadcast(a, order.count()));
  const Flags second = signs(broadcast(b, order.count()));
  return {order.count(), [&](size_t e) {
            return first[e] == second[e] ? order[e] : first[e] > second[e] ? 1 : -1;
          }};
}

Flags is_zero(const Residues& x) {
  Flags zero(x.count());
  kernels().matches(base_of(x).size(), planes(x), base_of(x).zero().data(), zero.data());
  return zero;
}

Flags is_odd(const Residues& x) {
  const Scratch parity(1, planes(x));
  extend(x, Base::of({2}), parity);
  return {x.count(), [&](size_t e) { return parity.planes().data[e] != 0; }};
}

Residues add_flagged(const Flags& flags, const Residues& x, const Residues& y, double bound) {
  Residues result(x.system(), flags.count(), bound);
  kernels().multiply_add(base_of(x).moduli(), flags.small(), planes(x), planes(y), planes(result));
  return result;
}

Residues flagged(const Flags& flags, const Residues& x) {
  Residues result(x.system(), flags.count(), x.bound());
  kernels().multiply(base_of(x).moduli(), flags.small(), planes(x), planes(result));
  return result;
}

Residues step(const Residues& x, const Flags& flags) {
  Residues result(x.system(), flags.count(), sum_bound(x.bound(), 0) + bits_slack);
  kernels().multiply_add(base_of(x).moduli(), flags.small(), base_of(x).one(), planes(x),
                         planes(result));
  return result;
}

Residues select(const Flags& flags, const Residues& a, const Residues& b) {
  return add_flagged(flags, wrapping_subtract(a, b), b, std::max(a.bound(), b.bound()));
}

Residues absolute(const Residues& x) {
  const Flags sign = signs(x);
  if (base_of(x).holds(x.bound())) return flagged(sign, x);
  return select(sign.is(-1), -flagged(sign.is(-1), x), x);  // negating −M/2 throws
}

}  // namespace sunzi::detail
