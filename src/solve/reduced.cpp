// What elimination modulo primes gives at once: the rank, the reduced form, the null space and the
// characteristic polynomial.
#include "modular/rank.hpp"
#include "solve/solve.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The first independent columns, and the combinations of them that give the others.
struct Relations {
  Relations(const Exacts& a, Goal& goal) {
    require_digits(goal.digits, true);
    others = indices(a.columns());
    x = RationalMatrix(0, a.columns());
    if (a.rows() == 0 || a.columns() == 0) return;
    Reduction reduction(a);
    const Pivots& first = reduction.pivots();
    const bool leading = first.rank() == a.rows() && first.columns.back() < a.rows();
    if (!leading || goal.digits == all_digits) reduction.advance(HUGE_VAL);
    pivots = reduction.pivots().columns;
    others = reduction.others();
    if (others.empty()) {
      x = RationalMatrix(pivots.size(), 0);
    } else if (leading && goal.digits != all_digits) {
      x = solve(submatrix(a, pivots, pivots), submatrix(a, pivots, others), goal);
    } else {
      x = rounded(reduction.combinations(), goal);
    }
  }

  Indices pivots;
  Indices others;
  Exacts x;
};

}  // namespace

Exacts rounded(const Exacts& a, const Target& target) {
  if (target.digits == all_digits) return a;
  return Exacts::of_parts(a.parts(), [&](size_t p) { return rounded(a.part(p), target); });
}

size_t rank(const Exacts& a, Goal& goal) {
  ++goal.report.iterations;
  return find_pivots(a).rank();
}

Exacts rref(const Exacts& a, Goal& goal) {
  const Relations found(a, goal);
  return copied_parts(a.rows(), a.columns(), a.parts(), [&](size_t i, size_t j, size_t p) {
    if (i >= found.pivots.size()) return Packed{};
    const size_t k = rank_among(found.others, j);
    if (k < found.others.size() && found.others[k] == j) return part_of(found.x, i, k, p);
    return packed_integer(p == 0 && found.pivots[i] == j ? 1 : 0);
  });
}

Exacts nullspace(const Exacts& a, Goal& goal) {
  const Relations found(a, goal);
  const Exacts opposite = -found.x;
  return copied_parts(a.columns(), found.others.size(), a.parts(),
                      [&](size_t i, size_t j, size_t p) {
                        const size_t k = rank_among(found.pivots, i);
                        if (k < found.pivots.size() && found.pivots[k] == i)
                          return part_of(opposite, k, j, p);
                        return packed_integer(p == 0 && found.others[j] == i ? 1 : 0);
                      });
}

Exacts charpoly(const Exacts& a, Goal& goal) {
  require_square(a, "charpoly");
  require_digits(goal.digits, true);
  return with_parts(rounded(exact_characteristic_polynomial(a), goal), a.parts());
}

}  // namespace sunzi::detail
