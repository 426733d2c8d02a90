#include "number/operands.hpp"

#include <bit>

#include "convert/rational.hpp"
#include "convert/values.hpp"
#include "format/spelling.hpp"
#include "functions/rounding.hpp"
#include "functions/tools.hpp"
#include "sunzi/error.hpp"

namespace sunzi::detail {

const SystemPtr& common_system(const Operand& a, const Operand& b) {
  if (both_plain(a, b)) throw_no_format();
  if (a.residues == nullptr) return b.residues->system();
  if (b.residues != nullptr) require_same_format(*a.residues, *b.residues);
  if (b.residues != nullptr && a.array && b.array) require_same_size(*a.residues, *b.residues);
  return a.residues->system();
}

Borrowed residues_of(const Operand& x, const SystemPtr& system, bool fractional) {
  const mpz_class& scale = system->fraction()->range();
  if (x.residues == nullptr) {
    if (x.plain.size == 0) return Borrowed(zeros(system, 1));
    return Borrowed(
        forward_integer(system, fractional ? mpz_of(x.plain) * scale : mpz_of(x.plain)));
  }
  if (x.fractional == fractional && *x.residues->system() == *system) return Borrowed(x.residues);
  Residues values = recast(*x.residues, system);
  return Borrowed(x.fractional == fractional ? std::move(values) : scaled_up(values));
}

SystemPtr roomy_system(const Operand& a, const Operand& b) {
  const SystemPtr& system = common_system(a, b);
  const double scale = a.fractional || b.fractional ? system->fraction()->bits() : 0;
  double bound = zero_bound;
  for (const Operand* x : {&a, &b}) {
    if (x->residues == nullptr) {
      bound = std::max(bound, static_cast<double>(std::bit_width(x->plain.size)) + scale);
    } else if (!x->fractional && scale > 0) {
      bound = std::max(bound, measure(*x->residues) + scale);
    }
  }
  return widened(system, bound + 4 * bits_slack);
}

Matched::Matched(const Operand& first, const Operand& second, const SystemPtr& system)
    : a(residues_of(first, system, first.fractional || second.fractional)),
      b(residues_of(second, system, first.fractional || second.fractional)) {}

Value without_format(std::span<const Operand> operands, bool fractional,
                     const std::function<Value(std::span<const Operand>)>& operation) {
  const SystemPtr system = parse_system("bits:70.128");
  std::vector<Residues> values;
  std::vector<Operand> lifted;
  values.reserve(operands.size());
  for (const Operand& x : operands) {
    values.push_back(*residues_of(x, system, x.fractional));
    lifted.push_back({&values.back(), {}, x.fractional, false});
  }
  const mpq_class result = to_mpq(reverse(operation(lifted).residues, fractional).front());
  if (result.get_den() != 1) throw_no_format();
  return plain_value(result.get_num());
}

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
