#include "solve/rank.hpp"

#include <fmt/core.h>

#include <cmath>

#include "solve/lifting.hpp"

namespace sunzi {
namespace detail {
namespace {

using std::size_t;

/// Enough for the small relations that most singular matrices have.
constexpr double quick_bits = 400;

/// A⁻¹·B exactly, unless that takes more than `most_bits`. In: A is regular.
std::optional<RationalMatrix> solve_exactly(const RationalMatrix& a, const RationalMatrix& b,
                                            double most_bits, Report& report) {
  if (a.rows() == 0) return b;
  const Balanced balanced(a);
  std::optional<Inverse> inverse = quick_inverse(balanced);
  Lifting lifting(balanced, inverse ? std::move(*inverse) : precise_inverse(balanced), b,
                  std::min(most_bits, 2 * balanced.hadamard_bits()));
  // Twice the bits of the determinant and of the entries always show the fractions.
  std::optional<RationalMatrix> x;
  while (!x && lifting.precision() < most_bits) {
    lifting.advance(std::max(100.0, lifting.precision() / 2));
    x = lifting.reconstruct();
  }
  report.iterations += lifting.steps();
  return x;
}

enum class Verdict { proven, extended, too_long };

/// The rank is that of the pivots if the other columns are combinations of theirs. If not, an entry
/// that differs is one more pivot.
Verdict check_columns(const RationalMatrix& a, Indices& rows, Indices& columns, double most_bits,
                      Report& report) {
  const Indices other_rows = indices(a.rows(), rows);
  const Indices other_columns = indices(a.columns(), columns);
  const auto x = solve_exactly(submatrix(a, rows, columns), submatrix(a, rows, other_columns),
                               most_bits, report);
  if (!x) return Verdict::too_long;
  const RationalMatrix combined = matmul(submatrix(a, other_rows, columns), *x);
  for (size_t i = 0; i < other_rows.size(); ++i) {
    for (size_t j = 0; j < other_columns.size(); ++j) {
      if (entry(combined, i, j) == entry(a, other_rows[i], other_columns[j])) continue;
      rows.push_back(other_rows[i]);
      columns.push_back(other_columns[j]);
      return Verdict::extended;
    }
  }
  return Verdict::proven;
}

}  // namespace

Pivots find_pivots(const RationalMatrix& a, Report& report) {
  const size_t most = std::min(a.rows(), a.columns());
  Pivots best;
  for (const int prime : test_primes) {
    auto m = best.rows.size() < most ? ModularMatrix::of(prime, a) : std::nullopt;
    if (!m) continue;
    ++report.iterations;
    report.format = fmt::format("the single modulus {}", prime);
    if (Pivots pivots = m->eliminate(a.columns(), false); pivots.rows.size() > best.rows.size())
      best = std::move(pivots);
  }

  // Relations between the columns may be far longer than those between the rows, or the reverse.
  const auto check = [&](bool by_rows, double most_bits) {
    return by_rows ? check_columns(transposed(a), best.columns, best.rows, most_bits, report)
                   : check_columns(a, best.rows, best.columns, most_bits, report);
  };
  const bool wide = a.columns() > a.rows();
  for (Verdict verdict = Verdict::extended;
       verdict == Verdict::extended && best.rows.size() < most;) {
    verdict = check(wide, quick_bits);
    if (verdict == Verdict::too_long) verdict = check(!wide, quick_bits);
    if (verdict == Verdict::too_long) verdict = check(wide, HUGE_VAL);
  }
  return best;
}

Inverse proven_inverse(const RationalMatrix& a, const Balanced& balanced, Report& report) {
  std::optional<Inverse> inverse = quick_inverse(balanced);
  if (!inverse) {
    const size_t rank = find_pivots(a, report).rows.size();
    if (rank < a.rows()) throw SingularMatrix(rank, a.rows());
    inverse = precise_inverse(balanced);
  }
  report.condition = std::max(0.0, inverse->norm * std::log10(2.0));
  return std::move(*inverse);
}

}  // namespace detail

SingularMatrix::SingularMatrix(std::size_t rank, std::size_t order)
    : std::domain_error(
          fmt::format("the matrix is singular: it has rank {} and order {}", rank, order)),
      rank_(rank) {}

std::size_t rank(const RationalMatrix& a, Report* report) {
  Report details;
  const std::size_t found = detail::find_pivots(a, details).rows.size();
  if (report != nullptr) *report = details;
  return found;
}

}  // namespace sunzi
