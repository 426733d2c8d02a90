// Exact products: take the rows of A and the columns of B as integers, and multiply those.
#pragma once

#include "exact/target.hpp"
#include "product/aligned_product.hpp"

namespace sunzi::detail {

/// Two matrices that can be multiplied, measured in the radix that suits both.
struct Factors {
  Factors(PackedView left, PackedView right);

  [[nodiscard]] Shape shape() const { return {a.rows, a.columns, b.columns}; }
  [[nodiscard]] bool has_fractions() const {
    return ((a_census.forms | b_census.forms) & general_form) != 0;
  }

  PackedView a;
  PackedView b;
  Census a_census;
  Census b_census;
  Radix radix;
  Alignment rows;
  Alignment columns;
};

/// The result may come in fewer pieces than were asked for.
void exact_product(Factors& factors, Pieces pieces, const RowSink& sink);
RationalMatrix exact_product(PackedView a, PackedView b);

/// The result of product(Pieces::one, sink).
template <class Product>
RationalMatrix whole_result(const Product& product) {
  RationalMatrix c;
  product(Pieces::one, [&c](RationalMatrix rows) { c = std::move(rows); });
  return c;
}

}  // namespace sunzi::detail
