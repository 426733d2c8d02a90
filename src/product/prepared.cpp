#include "product/prepared.hpp"

#include "exact/converters.hpp"
#include "format/spelling.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {

using std::size_t;

PreparedFactor::PreparedFactor(const Aligned& a, size_t columns, size_t b_width)
    : plan_(ProductPlan::cheapest({a.entries.rows, a.entries.columns, columns}, a.radix, a.width,
                                  b_width)),
      base_(integer_system(plan_.bound())->all()),
      a_(planes_in(digits_, a.entries.size(), plan_.a_slices)) {
  forward_aligned(*base_, a, plan_.slices(plan_.a_slices, a_.count), a_);
}

Planes PreparedFactor::planes_in(Storage& room, size_t entries, size_t slices) const {
  const size_t stride = slices * array_stride(entries);
  require_memory(static_cast<double>(base_->size() * stride * sizeof(Digit)), "the product");
  if (stride > max_entries) throw std::length_error("a digit plane has too many entries");
  room = Storage(base_->size() * stride);
  return {room.data(), stride, entries};
}

RationalMatrix PreparedFactor::times(const Aligned& b) const {
  const Shape& shape = plan_.shape;
  Storage b_digits;
  Storage c_digits;
  const Planes y = planes_in(b_digits, b.entries.size(), plan_.b_slices);
  const Planes sums = planes_in(c_digits, shape.rows * shape.columns, plan_.c_slices());
  forward_aligned(*base_, b, plan_.slices(plan_.b_slices, y.count), y);
  polynomial_products(*base_, shape, a_, plan_.a_slices, y, plan_.b_slices, sums);
  std::unique_ptr<Store> store = store_for(shape.rows, shape.columns);
  reverse_packed(*base_, plan_.radix, sums, plan_.slices(plan_.c_slices(), sums.count),
                 {store->entries().data(), shape.columns, shape.columns, {}, store->arena});
  return matrix_of(shape.rows, shape.columns, std::move(store));
}

}  // namespace sunzi::detail
