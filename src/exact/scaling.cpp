#include "exact/scaling.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "support/memory.hpp"
#include "support/parallel.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The decimal exponent.
long tens_of(const Packed& x) {
  return x.form() == general_form ? x.general->exponent : x.form() == decimal_form ? x.exponent : 0;
}

long twos_of(const Packed& x) { return x.form() == binary_form ? x.exponent : 0; }

/// Of the entries line(0) … line(length − 1).
template <class Line>
Unit common_unit(size_t length, const Line& line) {
  constexpr long none = std::numeric_limits<long>::max();
  Unit unit{1, none};
  long twos = 0;
  for (size_t k = 0; k < length; ++k) {
    const Packed& x = line(k);
    if (x.zero()) continue;
    unit.exponent = std::min(unit.exponent, tens_of(x));
    twos = std::min(twos, twos_of(x));
    if (x.form() != general_form || !x.general->has_denominator()) continue;
    const mpz_class& denominator = x.general->denominator;
    if (mpz_divisible_p(unit.denominator.get_mpz_t(), denominator.get_mpz_t()) == 0)
      unit.denominator = lcm(unit.denominator, denominator);
  }
  const long missing = -twos - static_cast<long>(mpz_scan1(unit.denominator.get_mpz_t(), 0));
  if (missing > 0) unit.denominator <<= static_cast<mp_bitcnt_t>(missing);
  if (unit.exponent == none) unit.exponent = 0;
  return unit;
}

double scaled_bytes(const Packed& x, const Unit& unit) {
  if (x.zero()) return 0;
  const size_t words = words_held(x) + mpz_size(unit.denominator.get_mpz_t());
  return 16 + 8 * static_cast<double>(words) + static_cast<double>(twos_of(x)) / 8 +
         0.42 * static_cast<double>(tens_of(x) - unit.exponent);
}

void count_units(const Packed& x, const Unit& unit, mpz_class& count) {
  if (x.zero()) return;
  thread_local mpz_class own;  // so that `count` is allocated once, at its size
  const bool general = x.form() == general_form;
  general ? void(own = x.general->numerator) : set_mantissa(own, x);
  if (const long up = tens_of(x) - unit.exponent; up > 0)
    own *= power_of_ten(static_cast<size_t>(up));
  long twos = twos_of(x);
  if (general && x.general->has_denominator()) {
    if (x.general->denominator != unit.denominator)
      own *= unit.denominator / x.general->denominator;
  } else if (is_power_of_two(unit.denominator)) {
    twos += static_cast<long>(bit_length(unit.denominator)) - 1;
  } else {
    own *= unit.denominator;
  }
  const auto shift = static_cast<mp_bitcnt_t>(std::abs(twos));
  twos >= 0 ? count = own << shift : count = own >> shift;
}

}  // namespace

Exact in_units(mpz_class& count, const Unit& a, const Unit& b) {
  Exact x;
  if (sgn(count) == 0) return x;
  x.numerator.swap(count);
  x.exponent = a.exponent + b.exponent;
  if (a.denominator != 1 || b.denominator != 1) x.denominator = a.denominator * b.denominator;
  return x;
}

RationalMatrix in_units(IntegerMatrix counts, std::span<const Unit> rows,
                        std::span<const Unit> columns) {
  return packed_in_threads(
      counts.rows, counts.columns, tuning::gmp_entry_work, [&](size_t e, Packer& packer) {
        if (sgn(counts.entries[e]) == 0) return Packed{};
        return packer.pack(
            in_units(counts.entries[e], rows[e / counts.columns], columns[e % counts.columns]));
      });
}

size_t IntegerMatrix::bits() const {
  size_t most = 0;
  for (const mpz_class& x : entries) most = std::max(most, bit_length(x));
  return most;
}

Scaled scale_to_integers(PackedView entries, Along along) {
  const Stage stage("scaling");
  const size_t rows = entries.rows;
  const size_t columns = entries.columns;
  const size_t length = along == Along::rows ? columns : rows;
  require_memory(static_cast<double>(entries.size() * sizeof(mpz_class)), "scaling the matrix");
  Scaled scaled{{rows, columns}, std::vector<Unit>(along == Along::rows ? rows : columns)};
  const double work = tuning::gmp_entry_work * static_cast<double>(entries.size());

  // Neighbouring columns share cache lines, so one thread takes several.
  constexpr size_t run = 16;
  std::vector<double> bytes(ceil_div(scaled.units.size(), run));
  parallel_for(bytes.size(), work, [&](size_t task) {
    const size_t end = std::min(scaled.units.size(), (task + 1) * run);
    for (size_t i = task * run; i < end; ++i) {
      const auto line = [&](size_t k) -> const Packed& {
        return along == Along::rows ? entries(i, k) : entries(k, i);
      };
      scaled.units[i] = common_unit(length, line);
      for (size_t k = 0; k < length; ++k) bytes[task] += scaled_bytes(line(k), scaled.units[i]);
    }
  });
  require_memory(std::accumulate(bytes.begin(), bytes.end(), 0.0),
                 "scaling the matrix to integers");
  parallel_for(rows, work, [&](size_t i) {
    for (size_t j = 0; j < columns; ++j) {
      count_units(entries(i, j), scaled.units[along == Along::rows ? i : j], scaled.integers(i, j));
    }
  });
  return scaled;
}

}  // namespace sunzi::detail
