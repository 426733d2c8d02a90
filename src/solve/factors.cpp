#include "solve/factors.hpp"

#include <fmt/core.h>

#include "modular/rank.hpp"
#include "product/exacts_product.hpp"
#include "proof/ball_product.hpp"
#include "proof/cut.hpp"
#include "solve/elimination.hpp"
#include "solve/pivoting.hpp"
#include "solve/solve.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// These, and then the others of 0 … count − 1.
Indices completed(Indices first, size_t count) {
  const Indices others = indices(count, first);
  first.insert(first.end(), others.begin(), others.end());
  return first;
}

Indices places_in(const Indices& order) {
  Indices places(order.size());
  for (size_t k = 0; k < order.size(); ++k) places[order[k]] = k;
  return places;
}

/// The echelon factor with so many rows, and its columns in their own order again.
Exacts upper_factor(const Exacts& both, size_t rows, size_t columns, const Indices& order,
                    size_t rank) {
  const Indices places = places_in(order);
  return copied_parts(rows, columns, both.parts(), [&](size_t i, size_t j, size_t p) {
    return i < rank && places[j] >= i ? part_of(both, i, places[j], p) : Packed{};
  });
}

/// The entries of U that are left of their row's pivot are zero by the choice of the columns.
std::function<bool(size_t, size_t)> echelon_entries(const Indices& order) {
  return [order](size_t i, size_t j) { return i > j || order[j] >= order[i]; };
}

/// [Cᴴ·A; C] for the first `rank` columns C of A, whose elimination gives R above and Q below.
Eliminated gram_and_columns(const Exacts& a, size_t rank, bool wants_q) {
  const size_t below = wants_q ? a.rows() : 0;
  const auto balls = [=](long bits) {
    const Balls all = cut_to_balls(a, bits);
    Balls m(rank + below, a.columns(), a.parts());
    m.set_block(0, 0, product(adjoint(all.block(0, 0, a.rows(), rank)), all, bits));
    if (wants_q) m.set_block(rank, 0, all);
    return m;
  };
  const auto exact = [=] {
    const Exacts gram = adjoint(submatrix(a, indices(a.rows()), indices(rank))) * a;
    return copied_parts(rank + below, a.columns(), a.parts(), [&](size_t i, size_t j, size_t p) {
      return i < rank ? part_of(gram, i, j, p) : j < rank ? part_of(a, i - rank, j, p) : Packed{};
    });
  };
  const double bits = std::min(2 * integer_bits(transposed(a)), 1e15) +
                      std::log2(static_cast<double>(a.rows()) + 1);
  return {rank + below, a.columns(),
          a.parts(),    rank,
          bits,         balls,
          exact,        product_work(rank, a.rows(), a.columns(), static_cast<long>(bits / 2)),
          true,         true};
}

}  // namespace

void require_hermitian(const Exacts& a, std::string_view operation) {
  require_square(a, operation);
  const auto place = find_asymmetry(a);
  if (!place) return;
  const size_t i = place->first + 1;
  const size_t j = place->second + 1;
  if (i == j) {
    throw std::invalid_argument(fmt::format(
        "{0} needs a Hermitian matrix, and the entry at row {1}, column {1} is not real", operation,
        i));
  }
  throw std::invalid_argument(
      fmt::format("{0} needs a {3} matrix, and the entries at row {1}, column {2} and at row {2}, "
                  "column {1} {4}",
                  operation, i, j, a.parts() == 1 ? "symmetric" : "Hermitian",
                  a.parts() == 1 ? "differ" : "are not conjugates"));
}

RationalMatrix permutation_matrix(const Indices& rows) {
  return copied(rows.size(), rows.size(),
                [&](size_t i, size_t j) { return packed_integer(rows[j] == i ? 1 : 0); });
}

Exacts cholesky(const Exacts& a, Goal& goal) {
  require_hermitian(a, "cholesky");
  require_digits(goal.digits, false);
  Eliminated m = Eliminated::of(a, a.rows());
  m.hermitian = m.roots = true;
  m.wanted = std::greater_equal();
  return eliminate(std::move(m), goal);
}

QrFactors qr(const Exacts& a, bool wants_q, Goal& goal) {
  require_digits(goal.digits, false);
  const size_t thin = std::min(a.rows(), a.columns());
  Indices pivots = first_pivots(a).columns;
  const size_t rank = pivots.size();
  Exacts all = a;
  if (wants_q && rank < thin) {  // the first unit vectors that are independent of them complete Q
    all = beside(a, submatrix(identity(a.rows()), indices(a.rows()), indices(thin)));
    Indices chosen = pivots;
    for (const size_t j : index_range(a.columns(), all.columns())) chosen.push_back(j);
    const Indices more = first_pivots(submatrix(all, indices(a.rows()), chosen)).columns;
    for (size_t k = rank; k < thin; ++k) pivots.push_back(chosen[more[k]]);
  }
  Indices order = completed(pivots, all.columns());
  std::erase_if(order, [&, k = size_t{0}](size_t j) mutable {
    return k++ >= pivots.size() && j >= a.columns();
  });

  Eliminated m = gram_and_columns(submatrix(all, indices(a.rows()), order), pivots.size(), wants_q);
  m.wanted = [&, r = pivots.size()](size_t i, size_t j) {
    return i >= r || (i <= j && order[j] >= order[i] && order[j] < a.columns());
  };
  const Exacts both = eliminate(std::move(m), goal);
  return {wants_q ? submatrix(both, index_range(thin, thin + a.rows()), indices(thin)) : Exacts(),
          upper_factor(both, thin, a.columns(), completed(order, all.columns()), rank)};
}

LuFactors lu(const Exacts& a, Goal& goal) {
  require_digits(goal.digits, true);
  const size_t thin = std::min(a.rows(), a.columns());
  const Indices pivots = first_pivots(a).columns;
  const size_t rank = pivots.size();
  const Indices order = completed(pivots, a.columns());
  Exacts both;
  const Indices rows =
      partial_pivoting(submatrix(a, indices(a.rows()), pivots), [&](const Indices& tried) {
        Eliminated m = Eliminated::of(submatrix(a, tried, order), rank);
        m.wanted = echelon_entries(order);
        Goal own{goal.target(), goal.diagnose};
        both = eliminate(m, own);
        goal.report = own.report;
        if (goal.digits == all_digits || goal.digits >= pivoting_digits) return both;
        Goal finer{pivoting_digits};
        m.wanted = std::greater();
        return eliminate(std::move(m), finer);
      });
  const Exacts l = copied_parts(a.rows(), thin, a.parts(), [&](size_t i, size_t j, size_t p) {
    return i > j && j < rank ? part_of(both, i, j, p) : packed_integer(i == j && p == 0 ? 1 : 0);
  });
  return {rows, l, upper_factor(both, thin, a.columns(), order, rank)};
}

LdlFactors ldl(const Exacts& a, Goal& goal) {
  // Column i has its pivot in row j > i just when column j has its own in row i: a 2×2 block. With
  // those rows exchanged the block is triangular, and L·D·Lᴴ is an elimination like any other.
  require_hermitian(a, "ldl");
  require_digits(goal.digits, true);
  const size_t n = a.rows();
  const Pivots pivots = natural_pivots(a);
  const size_t rank = pivots.rank();
  Indices order;
  Indices partner = indices(n);  // of each place in that order
  for (size_t k = 0; k < rank; ++k) {
    if (pivots.rows[k] < pivots.columns[k]) continue;
    order.push_back(pivots.columns[k]);
    if (pivots.rows[k] == pivots.columns[k]) continue;
    order.push_back(pivots.rows[k]);
    std::swap(partner[order.size() - 2], partner[order.size() - 1]);
  }
  order = completed(order, n);
  Indices rows(n);
  for (size_t k = 0; k < n; ++k) rows[k] = order[partner[k]];

  Eliminated m = Eliminated::of(submatrix(a, rows, order), rank);
  m.hermitian = rows == order;
  m.wanted = [&](size_t i, size_t j) {
    if (i <= j) return i == j || partner[i] == j;
    return partner[i] != j && rows[i] > std::min(rows[j], order[j]);
  };
  const Exacts both = eliminate(std::move(m), goal);
  LdlFactors x{order, {}, {}, {0, 0, n - rank}};
  x.l = copied_parts(n, n, a.parts(), [&](size_t i, size_t j, size_t p) {
    return partner[i] > partner[j] ? part_of(both, partner[i], partner[j], p)
                                   : packed_integer(i == j && p == 0 ? 1 : 0);
  });
  x.d = copied_parts(n, n, a.parts(), [&](size_t i, size_t j, size_t p) {
    const size_t row = partner[i];
    return row == j || (row < j && i == j) ? part_of(both, row, j, p) : Packed{};
  });
  for (size_t k = 0; k < rank; ++k) {
    const bool negative = partner[k] == k ? part_of(both, k, k, 0).negative() : partner[k] < k;
    ++(negative ? x.inertia.negative : x.inertia.positive);
  }
  return x;
}

}  // namespace sunzi::detail
