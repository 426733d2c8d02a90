#include "exact/scaling.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "convert/integers.hpp"
#include "matrix/dense.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// One row or column of a matrix.
struct Line {
  size_t first;
  size_t step;
  size_t length;
  size_t operator[](size_t k) const { return first + k * step; }
};

struct KeptEntries {
  const std::vector<Exact>& all;
  const std::vector<bool>& omitted;
  Exact zero{};

  [[nodiscard]] size_t size() const { return all.size(); }
  const Exact& operator[](size_t e) const { return omitted.empty() || !omitted[e] ? all[e] : zero; }
};

Unit common_unit(const KeptEntries& entries, Line line) {
  constexpr long none = std::numeric_limits<long>::max();
  Unit unit{1, none};
  for (size_t k = 0; k < line.length; ++k) {
    const Exact& x = entries[line[k]];
    if (x.zero()) continue;
    unit.exponent = std::min(unit.exponent, x.exponent);
    if (!x.has_denominator() || x.denominator == unit.denominator) continue;
    if (is_power_of_two(x.denominator) && is_power_of_two(unit.denominator)) {
      if (x.denominator > unit.denominator) unit.denominator = x.denominator;
    } else if (mpz_divisible_p(unit.denominator.get_mpz_t(), x.denominator.get_mpz_t()) == 0) {
      unit.denominator = lcm(unit.denominator, x.denominator);
    }
  }
  if (unit.exponent == none) unit.exponent = 0;
  return unit;
}

double scaled_bytes(const Exact& x, const Unit& unit) {
  if (x.zero()) return 0;
  const size_t words = mpz_size(x.numerator.get_mpz_t()) + mpz_size(unit.denominator.get_mpz_t());
  return 16 + 8 * static_cast<double>(words) +
         0.42 * static_cast<double>(x.exponent - unit.exponent);
}

void count_units(const Exact& x, const Unit& unit, mpz_class& count) {
  if (x.zero()) return;
  if (x.exponent == unit.exponent && x.has_denominator() && is_power_of_two(unit.denominator)) {
    count = x.numerator << (bit_length(unit.denominator) - bit_length(x.denominator));
    return;
  }
  if (x.exponent == unit.exponent) {
    count = x.numerator;
  } else {
    count = x.numerator * power_of_ten(static_cast<size_t>(x.exponent - unit.exponent));
  }
  if (!x.has_denominator()) {
    if (unit.denominator != 1) count *= unit.denominator;
  } else if (x.denominator != unit.denominator) {
    count *= unit.denominator / x.denominator;
  }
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
  RationalMatrix c(counts.rows, counts.columns);
  for (size_t i = 0; i < counts.rows; ++i) {
    for (size_t j = 0; j < counts.columns; ++j) {
      if (sgn(counts(i, j)) != 0)
        Access::entries(c)[i * counts.columns + j] = in_units(counts(i, j), rows[i], columns[j]);
    }
  }
  return c;
}

IntegerMatrix integers_of(const Dense& a) {
  IntegerMatrix integers(a.rows, a.columns);
  reverse_integers(a.entries, integers.entries);
  return integers;
}

size_t IntegerMatrix::bits() const {
  size_t most = 0;
  for (const mpz_class& x : entries) most = std::max(most, bit_length(x));
  return most;
}

Scaled scale_to_integers(const RationalMatrix& matrix, Along along,
                         const std::vector<bool>& omitted) {
  const Stage stage("scaling");
  const KeptEntries entries{Access::entries(matrix), omitted};
  const size_t rows = matrix.rows();
  const size_t columns = matrix.columns();
  const auto line = [&](size_t i) {
    return along == Along::rows ? Line{i * columns, 1, columns} : Line{i, columns, rows};
  };
  require_memory(static_cast<double>(entries.size() * sizeof(mpz_class)), "scaling the matrix");
  Scaled scaled{{rows, columns}, std::vector<Unit>(along == Along::rows ? rows : columns)};
  const double work = tuning::gmp_entry_work * static_cast<double>(entries.size());

  // Neighbouring columns share cache lines, so one thread takes several.
  constexpr size_t run = 16;
  std::vector<double> bytes(ceil_div(scaled.units.size(), run));
  parallel_for(bytes.size(), work, [&](size_t task) {
    const size_t end = std::min(scaled.units.size(), (task + 1) * run);
    for (size_t i = task * run; i < end; ++i) {
      scaled.units[i] = common_unit(entries, line(i));
      for (size_t k = 0; k < line(i).length; ++k)
        bytes[task] += scaled_bytes(entries[line(i)[k]], scaled.units[i]);
    }
  });
  require_memory(std::accumulate(bytes.begin(), bytes.end(), 0.0),
                 "scaling the matrix to integers");
  parallel_for(rows, work, [&](size_t i) {
    for (size_t j = 0; j < columns; ++j) {
      count_units(entries[i * columns + j], scaled.units[along == Along::rows ? i : j],
                  scaled.integers(i, j));
    }
  });
  return scaled;
}

}  // namespace sunzi::detail
