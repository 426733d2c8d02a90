#include "solve/balanced.hpp"

#include <bit>
#include <cmath>

#include "functions/tools.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {

using std::size_t;

namespace {

/// A first inverse always follows, so a matrix too large for that is refused before any work.
Scaled scaled_if_it_fits(const RationalMatrix& a) {
  require_memory(
      (first_inverse_bytes + sizeof(mpz_class)) * static_cast<double>(a.rows() * a.rows()),
      "factorising the matrix");
  return scale_to_integers(a, Along::rows);
}

}  // namespace

Balanced::Balanced(const RationalMatrix& a)
    : scaled(scaled_if_it_fits(a)), row_shifts(a.rows()), column_shifts(a.rows()) {
  const size_t n = order();
  std::vector<long> lengths(n);
  std::vector<long> deficits(n, std::numeric_limits<long>::max());
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j < n; ++j)
      lengths[j] = static_cast<long>(bit_length(scaled.integers(i, j)));
    row_shifts[i] = std::ranges::max(lengths);
    for (size_t j = 0; j < n; ++j) {
      if (lengths[j] > 0) deficits[j] = std::min(deficits[j], row_shifts[i] - lengths[j]);
    }
    bits = std::max(bits, row_shifts[i]);
  }
  for (long& shift : row_shifts) shift = bits - shift;
  for (size_t j = 0; j < n; ++j) column_shifts[j] = deficits[j] <= bits ? deficits[j] : 0;
}

const mpz_class& Balanced::shifted(size_t e, long extra, mpz_class& spare) const {
  const size_t i =
      static_cast<std::uint32_t>(e) / static_cast<std::uint32_t>(order());  // the faster division
  const long shift = row_shifts[i] + column_shifts[e - i * order()] + extra;
  const mpz_class& x = scaled.integers.entries[e];
  return shift == 0 ? x : spare = x << static_cast<mp_bitcnt_t>(shift);
}

Dense Balanced::to_dense(const SystemPtr& system) const {
  const auto source = [&](size_t e, mpz_class& units) -> const mpz_class& {
    units = shifted(e, 0, units) * scale_of(system);
    return units >>= static_cast<mp_bitcnt_t>(bits);
  };
  return {forward_integers(system, order() * order(), source), order(), order()};
}

std::vector<double> Balanced::to_doubles() const {
  std::vector<double> values;
  values.reserve(order() * order());
  for (size_t i = 0; i < order(); ++i) {
    for (size_t j = 0; j < order(); ++j) {
      Estimate x = Estimate::of(scaled.integers(i, j));
      x.exponent += row_shifts[i] + column_shifts[j] - bits;
      values.push_back(x.exponent < -1000 || x.sign() == 0
                           ? 0
                           : x.mantissa * std::bit_cast<double>((x.exponent + 1023) << 52));
    }
  }
  return values;
}

double Balanced::hadamard_bits() const {
  const std::vector<double> values = to_doubles();
  double total = 0;
  for (size_t i = 0; i < order(); ++i) {
    double squares = 0;
    for (size_t j = 0; j < order(); ++j)
      squares += values[i * order() + j] * values[i * order() + j];
    total += std::log2(squares) / 2 + 1e-6 +
             static_cast<double>(bits - row_shifts[i] - column_shifts[i]);
  }
  return total;
}

}  // namespace sunzi::detail
