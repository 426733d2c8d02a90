#include "modular/multipliers.hpp"

#include <cmath>

#include "format/modular.hpp"
#include "proof/bound.hpp"
#include "proof/grid.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

constexpr long vacant = 1L << 62;

/// Exponents r and c with rᵢ + cⱼ at most those of the entries, and near them.
struct LineExponents {
  /// Takes the largest r for a first guess at c, and then the largest c.
  LineExponents(const Grid<long>& lows, size_t leading, const std::vector<long>& guess)
      : rows(lows.rows), columns(lows.columns, vacant) {
    for (size_t i = 0; i < lows.rows; ++i) {
      long r = vacant;
      for (size_t j = 0; j < leading; ++j) {
        if (lows(i, j) != vacant) r = std::min(r, lows(i, j) - guess[j]);
      }
      rows[i] = r == vacant ? 0 : r;
      for (size_t j = 0; j < lows.columns; ++j) {
        if (lows(i, j) != vacant) columns[j] = std::min(columns[j], lows(i, j) - rows[i]);
      }
    }
    std::ranges::replace(columns, vacant, 0);
    std::vector<long> widest(leading);
    double by_rows = 0;
    for (size_t i = 0; i < lows.rows; ++i) {
      long most = 0;
      for (size_t j = 0; j < leading; ++j) {
        const long left = lows(i, j) == vacant ? 0 : lows(i, j) - rows[i] - columns[j];
        most = std::max(most, left);
        widest[j] = std::max(widest[j], left);
      }
      by_rows += static_cast<double>(most);
    }
    waste = std::min(by_rows, std::accumulate(widest.begin(), widest.end(), 0.0));
  }

  std::vector<long> rows;
  std::vector<long> columns;
  double waste;  // the places that the determinant gains by what is left in the entries
};

/// Exact on a spanning forest, and so on all of a matrix whose lines were scaled.
std::vector<long> columns_by_forest(const Grid<long>& lows, size_t leading) {
  std::vector<long> columns(leading, vacant);
  std::vector<bool> seen(lows.rows);
  for (size_t root = 0; root < leading; ++root) {
    if (columns[root] != vacant) continue;
    columns[root] = 0;
    Indices found{root};
    for (size_t next = 0; next < found.size(); ++next) {
      const size_t j = found[next];
      for (size_t i = 0; i < lows.rows; ++i) {
        if (seen[i] || lows(i, j) == vacant) continue;
        seen[i] = true;
        for (size_t k = 0; k < leading; ++k) {
          if (columns[k] != vacant || lows(i, k) == vacant) continue;
          columns[k] = lows(i, k) - lows(i, j) + columns[j];
          found.push_back(k);
        }
      }
    }
  }
  return columns;
}

LineExponents best_exponents(const Grid<long>& lows, size_t leading) {
  LineExponents best(lows, leading, std::vector<long>(leading));
  if (best.waste < 30 * static_cast<double>(lows.rows)) return best;
  std::vector<long> least(leading, vacant);
  for (size_t i = 0; i < lows.rows; ++i) {
    for (size_t j = 0; j < leading; ++j) least[j] = std::min(least[j], lows(i, j));
  }
  for (const std::vector<long>& guess : {least, columns_by_forest(lows, leading)}) {
    if (LineExponents other(lows, leading, guess); other.waste < best.waste)
      best = std::move(other);
  }
  return best;
}

bool divides(const mpz_class& denominator, const Multiplier& x) {
  return x.has_integer() && mpz_divisible_p(x.integer.get_mpz_t(), denominator.get_mpz_t()) != 0;
}

/// Of [A B], the least exponent of the parts of each entry.
template <class Exponent>
Grid<long> exponents_of(const Exacts& a, const Exacts& b, const Exponent& exponent) {
  Grid<long> lows(a.rows(), a.columns() + b.columns(), 1, vacant);
  const long most = Bound::most_twos / static_cast<long>(16 * (lows.rows + lows.columns));
  for (const Exacts* side : {&a, &b}) {
    for (size_t p = 0; p < side->parts(); ++p) {
      const Packed* x = entries_of(side->part(p)).data();
      for (size_t i = 0; i < side->rows(); ++i) {
        for (long& low : lows.row(i).subspan(side == &a ? 0 : a.columns(), side->columns())) {
          if (std::abs(exponent(*x)) > most) throw_beyond_exponents();
          if (!x->zero()) low = std::min(low, exponent(*x));
          ++x;
        }
      }
    }
  }
  return lows;
}

long median_of(const Grid<long>& lows) {
  std::vector<long> all;
  std::ranges::copy_if(lows.cells(), std::back_inserter(all), [](long x) { return x != vacant; });
  if (all.empty()) return 0;
  std::nth_element(all.begin(), all.begin() + std::ssize(all) / 2, all.end());
  return all[all.size() / 2];
}

}  // namespace

Multiplier& Multiplier::operator*=(const Multiplier& other) {
  if (other.has_integer()) has_integer() ? integer *= other.integer : integer = other.integer;
  tens += other.tens;
  twos += other.twos;
  return *this;
}

double Multiplier::bits() const {
  return (has_integer() ? log2_of(integer) : 0) + static_cast<double>(twos) +
         static_cast<double>(tens) * place_bits(Radix::ten);
}

void rescale(Exact& x, const Multiplier& up, const Multiplier& down) {
  if (x.zero()) return;
  const long twos = up.twos - down.twos;
  if ((twos < 0 || down.has_integer()) && !x.has_denominator()) x.denominator = 1;
  if (up.has_integer()) x.numerator *= up.integer;
  if (down.has_integer()) x.denominator *= down.integer;
  require_memory(static_cast<double>(std::abs(twos)) / 4, "an entry");
  if (twos != 0)
    (twos > 0 ? x.numerator : x.denominator) <<= static_cast<mp_bitcnt_t>(std::abs(twos));
  x.exponent += up.tens - down.tens;
}

Multipliers::Multipliers(const Exacts& a, const Exacts& b, Multiplier* diagonal)
    : Multipliers(a.rows(), a.columns() + b.columns()) {
  unsigned forms = 0;
  for (const Exacts* side : {&a, &b}) {
    for (size_t p = 0; p < side->parts(); ++p) {
      for (const Packed& x : entries_of(side->part(p))) forms |= x.form();
    }
  }
  const auto choose = [&](long Multiplier::*field, const auto& exponent) {
    Grid<long> lows = exponents_of(a, b, exponent);
    if (diagonal != nullptr) {
      diagonal->*field = median_of(lows);
      for (size_t i = 0; i < a.rows(); ++i) lows(i, i) = std::min(lows(i, i), diagonal->*field);
    }
    const LineExponents best = best_exponents(lows, a.columns());
    for (size_t i = 0; i < rows.size(); ++i) rows[i].*field = -best.rows[i];
    for (size_t j = 0; j < columns.size(); ++j) columns[j].*field = -best.columns[j];
  };
  if ((forms & (decimal_form | general_form)) != 0)
    choose(&Multiplier::tens, [](const Packed& x) { return tens_in(x); });
  if ((forms & binary_form) != 0)
    choose(&Multiplier::twos, [](const Packed& x) { return twos_in(x); });

  for (size_t i = 0; i < a.rows() && (forms & general_form) != 0; ++i) {
    report_progress("scaling", static_cast<double>(i) / static_cast<double>(a.rows()));
    for (size_t c = 0; c < a.width() + b.width(); ++c) {
      const bool left = c < a.width();
      const Packed& x = left ? a.cell(i, c) : b.cell(i, c - a.width());
      if (x.form() != general_form || !x.general->has_denominator()) continue;
      const mpz_class& denominator = x.general->denominator;
      Multiplier& line = left ? rows[i] : columns[a.columns() + (c - a.width()) / b.parts()];
      if (divides(denominator, rows[i]) || (!left && divides(denominator, line))) continue;
      line.integer = line.has_integer() ? lcm(line.integer, denominator) : denominator;
    }
  }
}

}  // namespace sunzi::detail
