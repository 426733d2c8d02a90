#include "spectral/eigen.hpp"

#include <fmt/core.h>

#include "modular/rank.hpp"
#include "product/exacts_product.hpp"
#include "proof/ball_product.hpp"
#include "proof/cut.hpp"
#include "solve/ball_solve.hpp"
#include "solve/factors.hpp"
#include "solve/solve.hpp"
#include "spectral/bases.hpp"
#include "spectral/spectrum.hpp"
#include "spectral/squaring.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

bool is_positive_definite(const Exacts& b) {
  Goal rough{2};
  return !find_asymmetry(b) && ldl(b, rough).inertia.positive == b.rows();
}

/// B⁻¹·A
Operator pencil(const Exacts& a, const Exacts& b) {
  require_regular(b);
  const auto balls = [=](long wanted) {
    for (long bits = wanted + 32, round = 0; bits <= 4 * most_precision;
         bits += bits - wanted, ++round) {
      std::optional<Balls> x = ball_solution(cut_to_balls(b, bits), cut_to_balls(a, bits),
                                             {bits, bits - wanted, round > 0});
      if (x && !(largest(sizes(*x)) < largest(radii(*x)).scaled(wanted))) return std::move(*x);
    }
    throw std::length_error("B is too nearly singular for any working precision");
  };
  const auto exact = [=] {
    Goal exactly{all_digits};
    return shortened(solve(b, a, exactly));
  };
  const auto order = static_cast<double>(a.rows());
  Operator m{a.rows(), std::max(a.parts(), b.parts()),
             order * (integer_bits(b) + 4) + integer_bits(a), balls, exact};
  m.nullity = [=] { return a.rows() - find_pivots(a).rank(); };
  m.balanced = true;
  if (!find_asymmetry(a) && is_positive_definite(b)) m.zero_part = 1;
  return m;
}

/// The eigenvalues are those of the blocks on the diagonal of the block triangular form.
std::vector<Eigenvalue> values_by_blocks(const Exacts& a, Goal& goal) {
  std::vector<Eigenvalue> all;
  for (const Indices& block : strong_components(a)) {
    if (block.size() == 1) {
      const Exacts entry = with_parts(submatrix(a, block, block), 2);
      const Exacts printed = rounded(entry, goal);
      all.push_back({Balls(1, 1, 2, Ball()),
                     1,
                     {unpacked(printed.cell(0, 0)), unpacked(printed.cell(0, 1))}});
      continue;
    }
    const Exacts own = block.size() == a.rows() ? a : simplest(submatrix(a, block, block));
    std::ranges::move(find_spectrum(Operator::of(own), {goal.target()}, goal).values,
                      std::back_inserter(all));
  }
  for (Eigenvalue& x : all) x.value = Balls(1, 1, 2, Ball());  // equal ones need no order
  sort_printed(all);
  return all;
}

}  // namespace

void require_definite_pair(const Exacts& a, const std::optional<Exacts>& b) {
  require_hermitian(a, "eigh");
  if (!b) return;
  require_hermitian(*b, "eigh");
  Goal rough{2};
  if (!is_positive_definite(*b)) cholesky(*b, rough);  // which tells the pivot
}

Eigensystem eig(const Exacts& a, const std::optional<Exacts>& b, bool wants_vectors, Goal& goal) {
  require_square(a, "eig");
  require_digits(goal.digits, false);
  const size_t n = a.rows();
  if (b && (b->rows() != n || b->columns() != n))
    throw std::invalid_argument(fmt::format("A is {0}x{0} and B is {1}x{2}: they need one shape", n,
                                            b->rows(), b->columns()));
  if (n == 0) return {RationalMatrix(0, 1), a};
  if (!b && !wants_vectors) return {printed_column(values_by_blocks(simplest(a), goal)), {}};

  const Operator m = b ? pencil(simplest(a), simplest(*b)) : Operator::of(simplest(a));
  Eigensystem pairs;
  const SpaceUser use = [&](std::span<const Eigenvalue> values, long bits) {
    const bool real = m.parts == 1 && std::ranges::all_of(values, [](const Eigenvalue& x) {
                        return x.printed[1].zero();
                      });
    const Stage stage("normalising the vectors");
    std::vector<std::optional<Balls>> found(values.size());
    parallel_for(values.size(), product_work(n, n, 0, bits) * 8,
                 [&](size_t k) { found[k] = canonical_basis(values[k].space, bits); });
    std::vector<Balls> bases;
    for (std::optional<Balls>& basis : found) {
      if (!basis) return false;
      bases.push_back(std::move(*basis));
    }
    const std::optional<Exacts> vectors =
        rounded_vectors(joined_columns(bases, n, real ? 1 : 2), goal);
    if (vectors) pairs.vectors = with_parts(*vectors, std::max(a.parts(), b ? b->parts() : 1));
    return vectors.has_value();
  };
  const Spectrum spectrum =
      find_spectrum(m, {goal.target()}, goal, wants_vectors ? use : SpaceUser());
  if (spectrum.defective) return {eig(a, b, false, goal).values, {}, true};
  pairs.values = printed_column(spectrum.values);
  return pairs;
}

}  // namespace sunzi::detail
