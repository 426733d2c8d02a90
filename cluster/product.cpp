#include "product.hpp"

#include "exact/converters.hpp"
#include "format/spelling.hpp"
#include "product/integer_product.hpp"
#include "product/product_plan.hpp"
#include "shared_planes.hpp"
#include "support/memory.hpp"

namespace sunzi::cluster {
namespace {

using namespace detail;
using std::size_t;

/// Those of every rank, in order.
std::vector<Unit> all_units(Ranks& ranks, const std::vector<Unit>& own) {
  std::vector<Unit> units;
  for (size_t rank = 0; rank < ranks.size(); ++rank) {
    Message message;
    for (size_t i = 0; rank == ranks.own() && i < own.size(); ++i) {
      message.put(own[i].denominator);
      message.put(own[i].exponent);
    }
    ranks.broadcast(message, rank);
    while (!message.finished()) {
      Unit& unit = units.emplace_back();
      message.get(unit.denominator);
      message.get(unit.exponent);
    }
  }
  return units;
}

}  // namespace

RationalMatrix shared_product(Ranks& ranks, Shape shape, Scaled left, Scaled right) {
  const size_t own_rows = left.integers.rows;
  const auto a_bits = static_cast<size_t>(ranks.largest(static_cast<double>(left.integers.bits())));
  const auto b_bits =
      static_cast<size_t>(ranks.largest(static_cast<double>(right.integers.bits())));
  if (a_bits == 0 || b_bits == 0) return {own_rows, shape.columns};

  const ProductPlan plan = ProductPlan::cheapest(shape, Radix::two, a_bits, b_bits);
  const SystemPtr system = integer_system(plan.bound());
  const auto to_planes = [&](IntegerMatrix integers, size_t rows, size_t bits, size_t slices) {
    release_kept_storage();
    SharedPlanes shared(ranks, system, rows, shape.inner, slices);
    shared.store([&](Share entries) {
      const Slices parts = plan.slices(slices, entries.count);
      Residues block = zeros(system, std::max<size_t>(slices * parts.stride, 2));  // an array
      const BorrowedIntegers values(
          std::span(integers.entries).subspan(entries.first, entries.count), 1, entries.count);
      Aligned aligned = values.aligned();
      aligned.width = bits;
      forward_aligned(*system->all(), aligned, parts, planes(block));
      return block;
    });
    return shared;
  };
  SharedPlanes c = [&] {
    const SharedPlanes x = to_planes(std::move(left.integers), shape.rows, a_bits, plan.a_slices);
    SharedPlanes y = to_planes(std::move(right.integers), shape.columns, b_bits, plan.b_slices);
    y.transpose();
    return SharedPlanes::product(x, y);
  }();
  release_kept_storage();

  IntegerMatrix sums(own_rows, shape.columns);
  c.fetch([&](Share entries, const Residues& block) {
    reverse_slices(*system->all(), planes(block).entries(0, entries.count),
                   plan.slices(plan.c_slices(), entries.count),
                   std::span(sums.entries).subspan(entries.first, entries.count));
  });
  return in_units(std::move(sums), left.units, all_units(ranks, right.units));
}

}  // namespace sunzi::cluster
