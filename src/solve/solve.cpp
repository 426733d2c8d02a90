// solve, inv and lstsq.
#include <fmt/core.h>

#include "modular/zeros.hpp"
#include "solve/lifting.hpp"
#include "solve/rank.hpp"

namespace sunzi {
namespace {

using namespace detail;
using std::size_t;

/// Entries of a solution seldom differ by more bits than this. If they do, more steps follow.
constexpr double usual_spread = 24;

void require_same_rows(const RationalMatrix& a, const RationalMatrix& b) {
  if (a.rows() != b.rows()) {
    throw std::invalid_argument(
        fmt::format("A is {}x{} and B is {}x{}: B needs as many rows as A, with a right-hand side "
                    "in each column",
                    a.rows(), a.columns(), b.rows(), b.columns()));
  }
}

/// The first `wanted` rows of A⁻¹·B.
RationalMatrix solve_rows(const RationalMatrix& a, const RationalMatrix& b, size_t wanted,
                          size_t digits, Report* report) {
  std::optional<Lifting> lifting;
  Digits goal(digits, report, [&] {
    Zeros zeros{zeros_of_solution(a, b), lifting->least()};
    std::fill(zeros.known.begin() + static_cast<long>(wanted * b.columns()), zeros.known.end(),
              Known::zero);
    return zeros;
  });
  if (a.rows() == 0) return b;
  const Balanced balanced(a);
  Inverse inverse = proven_inverse(a, balanced, goal.report());
  if (b.columns() == 0) return {wanted, 0};
  lifting.emplace(balanced, std::move(inverse), b, goal.bits() + usual_spread);
  goal.note_format(lifting->system());

  std::optional<RationalMatrix> x;
  for (double more = goal.bits() + std::max(0.0, lifting->solution().error); !x && more > 0;) {
    lifting->advance(more);
    more = goal.shortfall(lifting->solution(), lifting->precision(), lifting->affordable());
    if (goal.doubts_a_zero()) x = lifting->reconstruct();
  }
  goal.report().iterations = lifting->steps();
  if (!x) x = goal.finish(lifting->solution());
  return wanted == a.rows() ? std::move(*x) : submatrix(*x, indices(wanted), indices(b.columns()));
}

}  // namespace

RationalMatrix solve(const RationalMatrix& a, const RationalMatrix& b, size_t digits,
                     Report* report) {
  require_square(a, "solve (unlike lstsq)");
  require_same_rows(a, b);
  return solve_rows(a, b, a.rows(), digits, report);
}

RationalMatrix inv(const RationalMatrix& a, size_t digits, Report* report) {
  require_square(a, "inv");
  return solve_rows(a, identity(a.rows()), a.rows(), digits, report);
}

RationalMatrix lstsq(const RationalMatrix& a, const RationalMatrix& b, size_t digits,
                     Report* report) {
  require_same_rows(a, b);
  Report unused;
  const Pivots pivots = find_pivots(a, unused);
  const size_t n = a.columns();
  const size_t r = pivots.rows.size();

  // The normal equations Cᵀ·A·X = Cᵀ·B for independent columns C, formed exactly. With independent
  // rows, A·X = B itself can be met.
  const RationalMatrix ct =
      r < a.rows() ? transposed(submatrix(a, indices(a.rows()), pivots.columns)) : RationalMatrix();
  const RationalMatrix left = r < a.rows() ? matmul(ct, a) : a;
  const RationalMatrix right = r < a.rows() ? matmul(ct, b) : b;
  if (r == n) return solve_rows(left, right, n, digits, report);

  // The X of least norm is a combination of independent rows R: X + Rᵀ·Z = 0.
  RationalMatrix system(n + r, n + r);
  RationalMatrix sides(n + r, b.columns());
  for (size_t j = 0; j < n; ++j) set_entry(system, j, j, packed_integer(1));
  for (size_t i = 0; i < r; ++i) {
    for (size_t j = 0; j < n; ++j) {
      set_entry(system, j, n + i, entry(a, pivots.rows[i], j));
      set_entry(system, n + i, j, entry(left, i, j));
    }
    for (size_t j = 0; j < b.columns(); ++j) set_entry(sides, n + i, j, entry(right, i, j));
  }
  return solve_rows(system, sides, n, digits, report);
}

}  // namespace sunzi
