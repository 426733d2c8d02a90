#include "alu/checked.hpp"

#include "alu/blocks.hpp"
#include "alu/extend.hpp"

namespace sunzi::detail {

void require_no_wrap(const Residues& a, const Residues& b, const Residues& result,
                     const WrappingOperation& operation, std::string_view what) {
  // The result differs from the true one by k·M, |k| ≤ 2^bound/M + 1/2. Spare moduli with a product
  // above that see the difference unless k is 0.
  const Base& base = base_of(a);
  const auto moduli = a.system()->spare_moduli(result.bound() - base.bits() + 2);
  if (moduli.empty()) throw_overflow(*a.system(), what);
  const BasePtr spare = Base::of(moduli);

  const Scratch spare_a(spare->size(), planes(a));
  const Scratch spare_b(spare->size(), planes(b));
  const Scratch expected(spare->size(), planes(result));
  const Scratch found(spare->size(), planes(result));
  extend(a, spare, spare_a);
  extend(b, spare, spare_b);
  operation(*spare, spare_a, spare_b, expected);
  extend(result, spare, found);
  if (!same_digits(spare->size(), expected, found)) throw_overflow(*a.system(), what);
  result.set_bound(base.bits() - 1 + bits_slack);
}

}  // namespace sunzi::detail
