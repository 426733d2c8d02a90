#include "product/exacts_product.hpp"

#include "product/exact_product.hpp"

namespace sunzi::detail {

using std::size_t;

Exacts operator*(const Exacts& a, const Exacts& b) {
  product_shape(a.rows(), a.columns(), b.rows(), b.columns());
  const auto real = [&](size_t p, size_t q) { return Exacts(exact_product(a.part(p), b.part(q))); };
  if (a.parts() == 1) return b.parts() == 1 ? real(0, 0) : Exacts::joined(real(0, 0), real(0, 1));
  if (b.parts() == 1) return Exacts::joined(real(0, 0), real(1, 0));
  return Exacts::joined(real(0, 0) + -real(1, 1), real(0, 1) + real(1, 0));
}

Exacts times_number(const Exacts& a, const Exacts& number) {
  const Exacts column =
      copied_parts(a.rows() * a.columns(), 1, a.parts(),
                   [&](size_t e, size_t, size_t p) { return entries_of(a.part(p))[e]; }) *
      number;
  return copied_parts(a.rows(), a.columns(), column.parts(), [&](size_t i, size_t j, size_t p) {
    return entries_of(column.part(p))[i * a.columns() + j];
  });
}

}  // namespace sunzi::detail
