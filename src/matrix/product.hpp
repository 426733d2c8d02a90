// Matrix products of residues: one independent product on each digit plane.
#pragma once

#include "alu/residues.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {

/// A is rows × inner and B is inner × columns, both row by row.
struct Shape {
  std::size_t rows;
  std::size_t inner;
  std::size_t columns;
};

/// The product on plane i, of matrices with no gaps between their rows.
Product plane_of(const Base& base, std::size_t i, Shape shape, const Digit* a, const Digit* b,
                 Digit* c);

/// C = A·B modulo M.
void plane_products(const Base& base, Shape shape, ConstPlanes a, ConstPlanes b, Planes c);
/// The same on `count` planes from `first` on. In: no empty side.
void plane_products(const Base& base, Shape shape, ConstPlanes a, ConstPlanes b, Planes c,
                    std::size_t first, std::size_t count);

/// The exact product sums, not normalised. Throws Overflow if one is out of range.
Residues product_sums(const Residues& a, const Residues& b, Shape shape);

/// The same, normalised.
Residues rounded_product(const Residues& a, const Residues& b, Shape shape);

Residues transposed(const Residues& x, std::size_t rows, std::size_t columns);

/// Throws std::invalid_argument, with both shapes, unless the matrices can be multiplied.
Shape product_shape(std::size_t a_rows, std::size_t a_columns, std::size_t b_rows,
                    std::size_t b_columns);

}  // namespace sunzi::detail
