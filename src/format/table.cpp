#include "format/table.hpp"

#include <algorithm>

#include "kernels/kernels.hpp"

namespace sunzi::detail {

Table::Table(Moduli moduli, std::size_t columns, int largest)
    : moduli_(moduli), stride_(round_up(columns, 2)), entries_(moduli.size() * stride_) {
  for (std::size_t j = 0; j < moduli.size(); ++j) {
    budget_ = std::min(budget_, product_budget(moduli[j], largest));
  }
}

std::vector<Digit> Table::transposed() const {
  const std::size_t rows = round_up(moduli_.size(), max_lanes);
  std::vector<Digit> pairs(stride_ * rows);
  for (std::size_t j = 0; j < moduli_.size(); ++j) {
    for (std::size_t i = 0; i < stride_; ++i) {
      pairs[(i - i % 2) * rows + 2 * j + i % 2] = entries_[j * stride_ + i];
    }
  }
  return pairs;
}

void Table::apply(ConstPlanes x, std::size_t inner, Planes out) const {
  if (x.single()) {
    const auto& pairs = transposed_.get([this] { return transposed(); });
    kernels().single_product(moduli_, pairs.data(), round_up(moduli_.size(), max_lanes), x.data,
                             inner, budget_, out.data);
    return;
  }
  const std::size_t run = even_run(inner, tuning::product_inner);
  for (std::size_t k = 0; k < inner; k += run) {
    kernels().product({moduli_, &entries_[k], stride_, x.plane(k), x.stride, out.data, out.stride,
                       moduli_.size(), std::min(run, inner - k), x.padded(), budget_, k > 0});
  }
}

}  // namespace sunzi::detail
