// Products of polynomials whose coefficients are matrices, which is what slices of wide numbers
// are.
#pragma once

#include "matrix/product.hpp"

namespace sunzi::detail {

/// The coefficients of a polynomial follow each other in each plane, this many entries apart.
constexpr std::size_t coefficient_stride(std::size_t entries, std::size_t terms) {
  return terms == 1 ? entries : array_stride(entries);
}

/// Whether a + b − 1 products, at as many points, take the place of a·b.
constexpr bool interpolates(std::size_t a_terms, std::size_t b_terms) {
  return a_terms > 1 && b_terms > 1 && a_terms + b_terms - 1 <= tuning::interpolation_points;
}

/// Cᵥ = Σ Aₛ·Bₜ over s + t = v, modulo M. In: no empty side, and if it interpolates, moduli that
/// are primes above the number of points.
void polynomial_products(const Base& base, Shape shape, ConstPlanes a, std::size_t a_terms,
                         ConstPlanes b, std::size_t b_terms, Planes c);

}  // namespace sunzi::detail
