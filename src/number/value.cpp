// Making, reading and indexing the public number types.
#include <fmt/core.h>

#include <stdexcept>

#include "convert/integers.hpp"
#include "convert/rational.hpp"
#include "convert/values.hpp"
#include "number/operands.hpp"
#include "sunzi/gmp.hpp"

namespace sunzi {
namespace detail {
namespace {

using std::size_t;

void require_index(const Residues& array, size_t index) {
  if (index >= array.count()) {
    throw std::out_of_range(
        fmt::format("entry {} is outside an array of size {}", index, array.count()));
  }
}

}  // namespace

Value from_rationals(const Format& format, bool fractional, std::span<const Rational> values) {
  return {forward(Access::system(format), fractional, values.size(),
                  [&](size_t e, Exact&) -> const Exact& { return exact_of(values[e]); })};
}

std::vector<Rational> to_rationals(const Operand& x) {
  if (x.residues == nullptr) return {Access::make<Rational>(x.plain)};
  std::vector<Rational> values;
  if (x.residues->count() == 0) return values;
  values.reserve(x.residues->count());
  for (Exact& value : reverse(*x.residues, x.fractional)) {
    values.push_back(rational_of(std::move(value)));
  }
  return values;
}

Value zero_value(const Format& format, size_t count) {
  return {zeros(Access::system(format), count)};
}

Format format_of(const Value& x) { return Access::make<Format>(x.residues.system()); }

std::vector<int> digits_of(const Value& x) {
  std::vector<int> digits = base_of(x.residues).list();
  for (size_t i = 0; i < digits.size(); ++i)
    digits[i] = (x.residues.data()[i] + digits[i]) % digits[i];
  return digits;
}

Value entry_of(const Value& array, size_t index) {
  require_index(array.residues, index);
  return {take(array.residues, index, 1)};
}

void set_entry(Value& array, bool fractional, size_t index, const Operand& entry) {
  require_index(array.residues, index);
  const SystemPtr& system = common_system({&array.residues, {}, fractional, true}, entry);
  put(array.residues, index, *residues_of(entry, system, fractional));
}

Value from_mpz(const Format& format, bool fractional, std::span<const mpz_class> values) {
  const SystemPtr& system = Access::system(format);
  if (!fractional || system->fraction_digits() == 0) return {forward_integers(system, values)};
  return {
      forward_integers(system, values.size(), [&](size_t e, mpz_class& spare) -> const mpz_class& {
        return spare = values[e] * system->fraction()->range();
      })};
}

void to_mpz(const Operand& values, std::span<mpz_class> out) {
  const Residues& x = *values.residues;
  if (out.size() != x.count()) {
    throw std::invalid_argument(
        fmt::format("there is room for {} integers, and the array has {}", out.size(), x.count()));
  }
  if (out.empty()) return;
  if (!values.fractional || x.system()->fraction_digits() == 0) return reverse_integers(x, out);
  reverse_integers(x, [&](size_t e, mpz_class& value) {
    out[e] = to_mpz(Exact{value, x.system()->fraction()->range(), 0});
  });
}

}  // namespace detail

Rational from_mpq(const mpq_class& value) { return rational_of(detail::exact_from(value)); }

mpq_class to_mpq(const Rational& value) { return detail::to_mpq(detail::exact_of(value)); }

}  // namespace sunzi
