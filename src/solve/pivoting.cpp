#include "solve/pivoting.hpp"

#include <complex>

#include "modular/rank.hpp"
#include "proof/cut.hpp"
#include "solve/elimination.hpp"
#include "solve/jordan.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The first row whose entry is as large as any, but for rounding errors.
size_t first_of_largest(const Balls& column) {
  long top = Bound::least_twos;
  for (const Ball& x : column.cells()) top = std::max(top, x.size().top());
  std::vector<double> squares(column.rows);
  for (size_t e = 0; e < column.size(); ++e)
    squares[e / column.parts] += std::pow(column[e].over(top, -400), 2);
  const double least = std::ranges::max(squares) * (1 - 0x1p-45);
  return static_cast<size_t>(std::ranges::find_if(squares, [&](double x) { return x >= least; }) -
                             squares.begin());
}

/// No library offers that rule for entries of equal size.
template <class T>
Indices eliminate_doubles(Doubles& m) {
  const auto row = [&](size_t i) { return reinterpret_cast<T*>(&m(i, 0)); };
  Indices free = index_range(0, m.rows);
  Indices rows;
  for (size_t j = 0; j < m.columns; ++j) {
    const auto size = [&](size_t i) { return std::norm(row(i)[j]); };
    const double least = size(std::ranges::max(free, {}, size)) * (1 - 0x1p-38);
    if (!(least > 0 && least < 0x1p900)) break;
    const auto chosen = std::ranges::find_if(free, [&](size_t i) { return size(i) >= least; });
    const T* const pivot = row(rows.emplace_back(*chosen));
    free.erase(chosen);
    for (const size_t i : free) {
      const T factor = row(i)[j] / pivot[j];
      T* const own = row(i);
      for (size_t c = j + 1; c < m.columns && factor != T(); ++c) own[c] -= factor * pivot[c];
    }
  }
  return rows;
}

Indices guess_in_doubles(const Exacts& a) {
  const Balls balls = cut_to_balls(a, 64);
  std::vector<long> tops(a.columns(), Bound::least_twos);
  for (size_t e = 0; e < balls.size(); ++e) {
    long& top = tops[e / a.parts() % a.columns()];
    top = std::max(top, balls[e].size().top());
  }
  Doubles m = doubles_of(scaled(balls, {}, tops, -1));
  return a.parts() == 1 ? eliminate_doubles<double>(m) : eliminate_doubles<std::complex<double>>(m);
}

/// As near to the guess as a regular leading block of each order allows.
Indices usable_order(const Exacts& a, Indices guess) {
  const Indices others = indices(a.rows(), guess);
  guess.insert(guess.end(), others.begin(), others.end());
  const Exacts permuted = submatrix(a, guess, indices(a.columns()));
  Reduction reduction(permuted);
  reduction.advance(HUGE_VAL);
  Indices rows;
  for (const size_t i : reduction.pivots().rows) rows.push_back(guess[i]);
  const Indices rest = indices(a.rows(), rows);
  rows.insert(rows.end(), rest.begin(), rest.end());
  return rows;
}

/// The first column whose pivot is wrong, and a row that has a better one.
std::optional<std::pair<size_t, size_t>> first_fault(const Exacts& a, const Indices& rows,
                                                     const Exacts& lower) {
  const Balls l = cut_to_balls(lower, 64);
  std::vector<std::pair<size_t, size_t>> close;
  std::optional<std::pair<size_t, size_t>> fault;
  for (size_t j = 0; j < a.columns() && !fault; ++j) {
    Bound largest(1 + 0x1p-44);
    for (size_t i = j + 1; i < a.rows(); ++i) {
      const Bound size = std::max(l.at(i, j).size(), l.at(i, j, l.parts - 1).size());
      double square = 0;
      for (size_t p = 0; p < l.parts && size.top() < 4; ++p)
        square += std::pow(l.at(i, j, p).over(0, -400), 2);
      const Bound own = size.top() < 4 ? Bound(square) : size * size;
      if (largest < own) {
        largest = own;
        fault = {j, rows[i]};
      } else if (std::abs(square - 1) <= 0x1p-44 && size.top() < 4) {
        close.emplace_back(i, j);
      }
    }
  }
  if (close.empty()) return fault;
  const std::vector<int> signs =
      compare_multipliers(submatrix(a, rows, indices(a.columns())), a.columns(), close);
  for (size_t k = 0; k < close.size(); ++k) {
    const auto [i, j] = close[k];
    if (fault && fault->first == j) break;
    if (signs[k] > 0 || (signs[k] == 0 && rows[i] < rows[j])) return std::pair(j, rows[i]);
  }
  return fault;
}

}  // namespace

Indices partial_pivoting(const Exacts& a, const std::function<Exacts(const Indices&)>& lower) {
  if (a.columns() == 0) {
    lower(indices(a.rows()));
    return indices(a.rows());
  }
  Indices guess = guess_in_doubles(a);
  for (long bits = 128, round = 0;; bits = std::min(2 * bits, 4096L), ++round) {
    Indices rows = usable_order(a, guess);
    const auto fault = first_fault(a, rows, lower(rows));
    if (!fault) return rows;
    // The pivots before the fault are proven, and each later round betters the first that is not.
    Indices kept(rows.begin(), rows.begin() + static_cast<long>(fault->first));
    if (round > 0) kept.push_back(fault->second);
    guess = jordan_pivots(cut_to_balls(a, bits), bits, [&](size_t j, const Balls& column) {
      return j < kept.size() ? kept[j] : first_of_largest(column);
    });
    if (guess.size() < kept.size()) guess = kept;
  }
}

}  // namespace sunzi::detail
