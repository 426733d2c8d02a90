// The public operators on numbers and arrays.
#include <array>

#include "alu/normalise.hpp"
#include "convert/rational.hpp"
#include "functions/divide.hpp"
#include "functions/tools.hpp"
#include "matrix/product.hpp"
#include "number/operands.hpp"

namespace sunzi::detail {

Value add(const Operand& a, const Operand& b) {
  if (both_plain(a, b)) return plain_value(mpz_of(a.plain) + mpz_of(b.plain));
  const Matched x(a, b, common_system(a, b));
  return {*x.a + *x.b};
}

Value subtract(const Operand& a, const Operand& b) {
  if (both_plain(a, b)) return plain_value(mpz_of(a.plain) - mpz_of(b.plain));
  const Matched x(a, b, common_system(a, b));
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

Value divide(const Operand& a, const Operand& b) {
  if (!a.fractional && !b.fractional) return apply(Binary::trunc_quotient, a, b);
  if (both_plain(a, b)) {
    return without_format(std::array{a, b}, true, [](auto x) { return divide(x[0], x[1]); });
  }
  const SystemPtr room = roomy_system(a, b);
  const Borrowed dividend = residues_of(a, room, true);
  const Borrowed divisor = residues_of(b, room, scaled(b));
  return {divide_nearest(common_system(a, b), *dividend, scaled(b) ? scale_of(room) : mpz_class(1),
                         *divisor)};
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
  const Matched x(a, b, roomy_system(a, b));
  return same_digits(x.a->system()->digits(), planes(*x.a), planes(*x.b));
}

std::vector<int> compare(const Operand& a, const Operand& b) {
  if (both_plain(a, b)) return {sgn(mpz_of(a.plain) - mpz_of(b.plain))};
  const Matched x(a, b, roomy_system(a, b));
  const Flags order = compare(*x.a, *x.b);
  return {order.small().data, order.small().data + order.count()};
}

std::size_t hash(const Rational& x) {
  // Of the value, because a whole number with no format equals one that has one.
  const mpq_class value = to_mpq(exact_of(x));
  constexpr unsigned long prime = (1UL << 61U) - 1;
  return mpz_fdiv_ui(value.get_num_mpz_t(), prime) ^
         mpz_fdiv_ui(value.get_den_mpz_t(), prime) * 0x9E3779B97F4A7C15;
}

}  // namespace sunzi::detail
