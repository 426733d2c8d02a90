// A left factor that stays in residues, for many products with thin right ones.
#pragma once

#include "exact/aligned.hpp"
#include "product/product_plan.hpp"

namespace sunzi::detail {

class PreparedFactor {
 public:
  /// The right factors will have these columns, and this width. In: no empty side, and no width 0.
  PreparedFactor(const Aligned& a, std::size_t columns, std::size_t b_width);

  /// The product of the integers, whatever their units.
  [[nodiscard]] RationalMatrix times(const Aligned& b) const;

 private:
  [[nodiscard]] Planes planes_in(Storage& room, std::size_t entries, std::size_t slices) const;

  ProductPlan plan_;
  BasePtr base_;
  Storage digits_;
  Planes a_;
};

}  // namespace sunzi::detail
