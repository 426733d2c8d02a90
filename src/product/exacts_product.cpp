#include "product/exacts_product.hpp"

#include "product/complex_product.hpp"
#include "product/matmul.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

RationalMatrix real_product(std::span<const PackedView> factors, const Target& target) {
  return whole_result(
      [&](Pieces pieces, const RowSink& sink) { chain_product(factors, target, pieces, sink); });
}

Exacts product_of_pair(const Exacts& a, const Exacts& b, const Target& target) {
  product_shape(a.rows(), a.columns(), b.rows(), b.columns());
  const size_t parts = std::max(a.parts(), b.parts());
  if (a.parts() != 2 || b.parts() != 2 || a.rows() * a.columns() * b.columns() == 0) {
    return Exacts::of_parts(parts, [&](size_t p) {
      return real_product(std::array<PackedView, 2>{a.part(p % a.parts()), b.part(p % b.parts())},
                          target);
    });
  }
  if (std::optional<Exacts> c = dense_complex_product(a, b, target)) return std::move(*c);
  return from_cells(real_product(std::array<PackedView, 2>{cells_of(a), blocks_of(b)}, target));
}

}  // namespace

RationalMatrix cells_of(const Exacts& a) {
  return copied(a.rows(), 2 * a.columns(),
                [&](size_t i, size_t c) { return part_of(a, i, c / 2, c % 2); });
}

RationalMatrix blocks_of(const Exacts& b) {
  Store scratch;
  return copied(2 * b.rows(), 2 * b.columns(), [&](size_t k, size_t c) {
    const Packed x = part_of(b, k / 2, c / 2, (k + c) % 2);
    return k % 2 == 1 && c % 2 == 0 ? scratch.packer.negated(x) : x;
  });
}

Exacts from_cells(const RationalMatrix& cells) {
  return copied_parts(cells.rows(), cells.columns() / 2, 2,
                      [&](size_t i, size_t j, size_t p) { return entry(cells, i, 2 * j + p); });
}

Exacts operator*(const Exacts& a, const Exacts& b) { return product_of_pair(a, b, all_digits); }

Exacts product_of_all(std::span<const Exacts> factors, const Target& target) {
  if (std::ranges::all_of(factors, [](const Exacts& x) { return x.parts() == 1; })) {
    std::vector<PackedView> views;
    for (const Exacts& x : factors) views.emplace_back(x.part(0));
    return real_product(views, target);
  }
  // From the narrower end, which is the cheapest order if one end is a vector.
  const size_t rest = factors.size() - 1;
  if (rest == 1) return product_of_pair(factors[0], factors[1], target);
  if (factors.front().rows() <= factors.back().columns())
    return product_of_pair(product_of_all(factors.first(rest), all_digits), factors.back(), target);
  return product_of_pair(factors.front(), product_of_all(factors.last(rest), all_digits), target);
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
