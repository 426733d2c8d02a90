// The public operators on numbers and arrays.
#include "alu/arithmetic.hpp"
#include "alu/normalise.hpp"
#include "convert/rational.hpp"
#include "matrix/product.hpp"
#include "number/operands.hpp"
#include "sunzi/error.hpp"

namespace sunzi::detail {

Value add(const Operand& a, const Operand& b) {
  if (both_plain(a, b)) return plain_value(mpz_of(a.plain) + mpz_of(b.plain));
  const Aligned x(a, b);
  return {*x.a + *x.b};
}

Value subtract(const Operand& a, const Operand& b) {
  if (both_plain(a, b)) return plain_value(mpz_of(a.plain) - mpz_of(b.plain));
  const Aligned x(a, b);
  return {*x.a - *x.b};
}

Value multiply(const Operand& a, const Operand& b) {
  if (both_plain(a, b)) return plain_value(mpz_of(a.plain) * mpz_of(b.plain));
  const SystemPtr& system = common_system(a, b);
  if (scaled(a) && scaled(b)) return {multiply_fractions(*a.residues, *b.residues)};
  // A fraction times a whole number needs no rounding. A plain Fixed is scaled if nothing else is.
  return {*residues_of(a, system, a.fractional && !scaled(b)) *
          *residues_of(b, system, b.fractional && !scaled(a))};
}

Value dot(const Operand& a, const Operand& b) {
  common_system(a, b);
  Residues sum = product_sums(*a.residues, *b.residues, {1, a.residues->count(), 1});
  return {a.fractional && b.fractional ? normalise(std::move(sum)) : std::move(sum)};
}

bool equal(const Operand& a, const Operand& b) {
  if (both_plain(a, b)) return mpz_of(a.plain) == mpz_of(b.plain);
  if (a.array && (a.residues->count() != b.residues->count() || a.residues->count() == 0)) {
    return a.residues->count() == b.residues->count();
  }
  try {
    const Aligned x(a, b);
    return same_digits(x.a->system()->digits(), planes(*x.a), planes(*x.b));
  } catch (const Overflow&) {
    return false;  // a whole number beyond the format equals nothing in it
  }
}

}  // namespace sunzi::detail
