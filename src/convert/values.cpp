#include "convert/values.hpp"

#include "convert/integers.hpp"

namespace sunzi::detail {

using std::size_t;

Residues forward(const SystemPtr& system, bool fractional, size_t count,
                 const ExactSource& source) {
  return forward_integers(system, count, [&](size_t e, mpz_class& spare) -> const mpz_class& {
    Exact own;
    const Exact& value = source(e, own);
    if (fractional) return spare = rounded_multiple(value, system->fraction()->range());
    if (value.exponent == 0 && !value.has_denominator()) return spare = value.numerator;
    return spare = to_mpz(value);
  });
}

std::vector<Exact> reverse(const Residues& x, bool fractional) {
  const System& system = *x.system();
  std::vector<Exact> values(x.count());
  reverse_integers(x, [&](size_t e, mpz_class& value) {
    values[e].numerator = value;
    if (fractional && system.fraction_digits() > 0)
      values[e].denominator = system.fraction()->range();
  });
  return values;
}

}  // namespace sunzi::detail
