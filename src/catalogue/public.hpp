// From the arguments of the public functions to a goal.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

/// Gives function(goal), and fills the report if there is one.
template <class Function>
auto reported(std::size_t digits, Report* report, const Function& function) {
  Goal goal{digits, report != nullptr};
  auto result = function(goal);
  if (report != nullptr) *report = std::move(goal.report);
  return result;
}

}  // namespace sunzi::detail
