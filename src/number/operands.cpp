#include "number/operands.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "alu/arithmetic.hpp"
#include "convert/integers.hpp"
#include "convert/rational.hpp"
#include "sunzi/error.hpp"

namespace sunzi::detail {

const SystemPtr& common_system(const Operand& a, const Operand& b) {
  if (both_plain(a, b)) throw_no_format();
  if (a.residues == nullptr) return b.residues->system();
  if (b.residues != nullptr) require_same_format(*a.residues, *b.residues);
  if (b.residues != nullptr && a.array && b.array && a.residues->count() != b.residues->count()) {
    throw std::invalid_argument(fmt::format("the arrays differ in size: {} and {}",
                                            a.residues->count(), b.residues->count()));
  }
  return a.residues->system();
}

Borrowed residues_of(const Operand& x, const SystemPtr& system, bool fractional) {
  const mpz_class& scale = system->fraction()->range();
  if (x.residues == nullptr) {
    if (x.plain.size == 0) return Borrowed(zeros(system, 1));
    return Borrowed(
        forward_integer(system, fractional ? mpz_of(x.plain) * scale : mpz_of(x.plain)));
  }
  if (x.fractional == fractional || scale == 1) return Borrowed(x.residues);
  // F itself is out of range where W is 2, but −F never is.
  return Borrowed(-*x.residues * forward_integer(system, -scale));
}

Aligned::Aligned(const Operand& first, const Operand& second)
    : a(residues_of(first, common_system(first, second), first.fractional || second.fractional)),
      b(residues_of(second, a->system(), first.fractional || second.fractional)) {}

Value plain_value(const mpz_class& x) {
  const mpz_class size = abs(x);
  if (!size.fits_ulong_p()) {
    throw Overflow("overflow: a value with no format must fit 64 bits; construct it with a format");
  }
  Plain plain(size.get_ui());
  plain.negative = sgn(x) < 0;
  return {{}, plain};
}

}  // namespace sunzi::detail
