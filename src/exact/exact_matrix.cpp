#include "exact/exact_matrix.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "format/modular.hpp"
#include "functions/tools.hpp"

namespace sunzi::detail {

using std::size_t;

Indices indices(size_t count, std::span<const size_t> except) {
  std::vector<bool> left_out(count);
  for (const size_t i : except) left_out[i] = true;
  Indices kept;
  for (size_t i = 0; i < count; ++i) {
    if (!left_out[i]) kept.push_back(i);
  }
  return kept;
}

RationalMatrix identity(size_t order) {
  RationalMatrix a(order, order);
  for (size_t i = 0; i < order; ++i) entry(a, i, i).numerator = 1;
  return a;
}

RationalMatrix transposed(const RationalMatrix& a) {
  RationalMatrix t(a.columns(), a.rows());
  for (size_t e = 0; e < a.rows() * a.columns(); ++e)
    entry(t, e % a.columns(), e / a.columns()) = Access::entries(a)[e];
  return t;
}

RationalMatrix submatrix(const RationalMatrix& a, const Indices& rows, const Indices& columns) {
  RationalMatrix part(rows.size(), columns.size());
  for (size_t i = 0; i < rows.size(); ++i) {
    for (size_t j = 0; j < columns.size(); ++j) entry(part, i, j) = entry(a, rows[i], columns[j]);
  }
  return part;
}

void require_square(const RationalMatrix& a, std::string_view operation) {
  if (a.rows() != a.columns()) {
    throw std::invalid_argument(
        fmt::format("{} needs a square matrix, not {}x{}", operation, a.rows(), a.columns()));
  }
}

double bits_of(const Exact& x) {
  return log2_of(x.numerator) - (x.has_denominator() ? log2_of(x.denominator) : 0) +
         static_cast<double>(x.exponent) * std::log2(10.0);
}

double bits_of(const RationalMatrix& a) {
  double bits = zero_bound;
  for (const Exact& x : Access::entries(a)) bits = std::max(bits, bits_of(x));
  return bits;
}

IntegerSource units_of(const SystemPtr& system, const RationalMatrix& a, const Twos& twos) {
  return [system, &a, twos](size_t e, mpz_class& units) -> const mpz_class& {
    const Exact& x = Access::entries(a)[e];
    if (x.zero()) return x.numerator;
    const long shift = twos(e / a.columns(), e % a.columns());
    Exact scaled{x.numerator << static_cast<mp_bitcnt_t>(std::max(shift, 0L)), x.denominator,
                 x.exponent};
    if (shift < 0)
      scaled.denominator = (x.has_denominator() ? x.denominator : 1)
                           << static_cast<mp_bitcnt_t>(-shift);
    return units = rounded_multiple(scaled, scale_of(system));
  };
}

Dense to_dense(const SystemPtr& system, const RationalMatrix& a, const Twos& twos) {
  return {forward_integers(system, a.rows() * a.columns(), units_of(system, a, twos)), a.rows(),
          a.columns()};
}

}  // namespace sunzi::detail
