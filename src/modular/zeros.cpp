#include "modular/zeros.hpp"

#include <algorithm>

#include "modular/modular.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using Graph = std::vector<Indices>;

/// For each column, the rows in which it is not zero.
Graph column_patterns(const RationalMatrix& a) {
  Graph rows(a.columns());
  for (size_t i = 0; i < a.rows(); ++i) {
    for (size_t j = 0; j < a.columns(); ++j) {
      if (!entry(a, i, j).zero()) rows[j].push_back(i);
    }
  }
  return rows;
}

/// The sources, and all that their edges lead to. Marks them as seen, and skips those that are.
Indices reach(const Graph& edges, const Indices& sources, std::vector<bool>& seen) {
  Indices found;
  const auto visit = [&](const Indices& nodes) {
    for (const size_t node : nodes) {
      if (!seen[node]) found.push_back(node);
      seen[node] = true;
    }
  };
  visit(sources);
  for (size_t next = 0; next < found.size() && found.size() < edges.size(); ++next)
    visit(edges[found[next]]);
  return found;
}

/// Gives the column a row of its own, moving others along an augmenting path.
bool match(const Graph& rows, size_t column, std::vector<bool>& tried, Indices& column_of) {
  const size_t none = column_of.size();
  const auto free =
      std::ranges::find(rows[column], none, [&](size_t row) { return column_of[row]; });
  for (auto row = free != rows[column].end() ? free : rows[column].begin();
       row != rows[column].end(); ++row) {
    if (tried[*row]) continue;
    tried[*row] = true;
    if (column_of[*row] == none || match(rows, column_of[*row], tried, column_of)) {
      column_of[*row] = column;
      return true;
    }
  }
  return false;
}

template <class Test>
void mark(std::vector<Known>& known, size_t columns, Known value, const Test& test) {
  for (size_t e = 0; e < known.size(); ++e) {
    if (test(e / columns, e % columns)) known[e] = value;
  }
}

}  // namespace

std::vector<Known> zeros_of_solution(const RationalMatrix& a, const RationalMatrix& b) {
  // Each row is the equation of the unknown that it is matched with. An unknown is zero unless a
  // chain of equations leads to it from a nonzero entry of B.
  const size_t n = a.rows();
  Graph edges = column_patterns(a);
  Indices column_of(n, n);
  for (size_t column = 0; column < n; ++column) {
    std::vector<bool> tried(n);
    match(edges, column, tried, column_of);
  }
  Graph sources = column_patterns(b);
  for (Graph* graph : {&edges, &sources}) {
    for (Indices& rows : *graph)
      std::ranges::transform(rows, rows.begin(), [&](size_t row) { return column_of[row]; });
  }
  std::vector known(n * b.columns(), Known::zero);
  for (size_t j = 0; j < b.columns(); ++j) {
    std::vector<bool> seen(n);
    for (const size_t i : reach(edges, sources[j], seen))
      known[i * b.columns() + j] = Known::nothing;
  }

  for (const int prime : test_primes) {
    auto m = std::ranges::count(known, Known::nothing) > 0 ? ModularMatrix::of(prime, a, b)
                                                           : std::nullopt;
    if (!m) continue;
    const Pivots pivots = m->eliminate(n, true);
    if (pivots.rows.size() < n) continue;
    mark(known, b.columns(), Known::nonzero,
         [&](size_t i, size_t j) { return m->nonzero(pivots.rows[i], n + j); });
  }
  return known;
}

std::vector<Known> zeros_of_cholesky(const RationalMatrix& a) {
  // A column's pattern is that of A, and those of the columns whose first entry below the diagonal
  // is in its row.
  const size_t n = a.rows();
  std::vector known(n * n, Known::zero);
  mark(known, n, Known::nothing,
       [&](size_t i, size_t j) { return i >= j && !entry(a, i, j).zero(); });
  for (size_t j = 0; j < n; ++j) {
    size_t parent = n;
    for (size_t i = j + 1; i < n; ++i) {
      if (known[i * n + j] == Known::zero) continue;
      parent = std::min(parent, i);
      known[i * n + parent] = Known::nothing;
    }
  }
  for (const int prime : test_primes) {
    auto m = ModularMatrix::of(prime, a);
    if (!m || m->eliminate(n, false).rows != indices(n)) continue;
    mark(known, n, Known::nonzero, [&](size_t i, size_t j) { return i >= j && m->nonzero(j, i); });
  }
  return known;
}

std::vector<Known> zeros_of_power(const RationalMatrix& a, std::uint64_t k, bool exact) {
  const size_t n = a.rows();
  std::vector known(n * n, Known::nothing);
  if (n < static_cast<size_t>(test_primes[0])) {  // so that a count of paths cannot wrap to 0
    ModularMatrix pattern = ModularMatrix::of(test_primes[0], RationalMatrix(n, n)).value();
    pattern.set_pattern([&](size_t i, size_t j) { return !entry(a, i, j).zero(); });
    const ModularMatrix paths =
        by_squaring(pattern, k, [](const ModularMatrix& x, const ModularMatrix& y) {
          ModularMatrix z = x * y;
          z.set_pattern([&](size_t i, size_t j) { return z.nonzero(i, j); });
          return z;
        });
    mark(known, n, Known::zero, [&](size_t i, size_t j) { return !paths.nonzero(i, j); });
  }
  for (const int prime : test_primes) {
    const auto m = exact ? ModularMatrix::of(prime, a) : std::nullopt;
    if (!m) continue;
    const ModularMatrix power = by_squaring(*m, k, std::multiplies());
    mark(known, n, Known::nonzero, [&](size_t i, size_t j) { return power.nonzero(i, j); });
  }
  return known;
}

std::vector<Known> zeros_of_exponential(const RationalMatrix& a) {
  // An entry is zero if no path leads to it, and positive if one does and the entries off the
  // diagonal that its column's paths use are not negative.
  const size_t n = a.rows();
  const Graph edges = column_patterns(a);
  std::vector<bool> negative(n);
  for (size_t j = 0; j < n; ++j) {
    negative[j] = std::ranges::any_of(
        edges[j], [&](size_t i) { return i != j && entry(a, i, j).negative(); });
  }
  std::vector known(n * n, Known::zero);
  for (size_t j = 0; j < n; ++j) {
    std::vector<bool> seen(n);
    const Indices reached = reach(edges, {j}, seen);
    const bool may_cancel = std::ranges::any_of(reached, [&](size_t i) { return negative[i]; });
    for (const size_t i : reached) known[i * n + j] = may_cancel ? Known::nothing : Known::nonzero;
  }
  // An index on no cycle has the diagonal entry e^aᵢᵢ. One edge between two such, with no other
  // path, has aᵢⱼ times a divided difference of exp, which is positive.
  const auto on_paths = [&](size_t i, size_t j) {
    size_t count = 0;
    for (size_t k = 0; k < n && count < 3; ++k)
      count += known[i * n + k] != Known::zero && known[k * n + j] != Known::zero ? 1U : 0U;
    return count;
  };
  mark(known, n, Known::nonzero, [&](size_t i, size_t j) {
    return known[i * n + j] == Known::nothing && on_paths(i, j) == (i == j ? 1 : 2) &&
           (i == j || known[j * n + i] == Known::zero);
  });
  return known;
}

std::vector<Indices> components(const RationalMatrix& a) {
  Graph edges = column_patterns(a);
  const Graph one_way = edges;
  for (size_t j = 0; j < edges.size(); ++j) {
    for (const size_t i : one_way[j]) edges[i].push_back(j);
  }
  std::vector<Indices> all;
  std::vector<bool> seen(edges.size());
  for (size_t i = 0; i < edges.size(); ++i) {
    if (!seen[i]) std::ranges::sort(all.emplace_back(reach(edges, {i}, seen)));
  }
  return all;
}

}  // namespace sunzi::detail
