// An eigenvalue or a root, and its rounding.
#pragma once

#include "exact/exacts.hpp"
#include "exact/target.hpp"
#include "proof/balls.hpp"

namespace sunzi::detail {

/// So many of them, all in one ball.
struct Eigenvalue {
  Balls value;  ///< 1×1, and complex
  std::size_t multiplicity = 1;
  std::array<Exact, 2> printed{};
  Balls space{};  ///< a basis in columns, if it is wanted
};

struct Printing {
  Target target;
  bool roots = false;  ///< whether the square roots are printed, of values that are not negative

  /// Nothing unless the ball decides it, or is_at(t) proves it to be the 0 or the tie t in the
  /// ball.
  std::optional<Exact> operator()(const Ball& part,
                                  const std::function<bool(const Exact&)>& is_at) const;
};

/// Whether the number is within the ball, or no farther from it than its radius.
bool is_near(const Ball& x, const Exact& t);

/// By their printed real parts, then by their printed imaginary ones, and then as they truly are.
void sort_printed(std::vector<Eigenvalue>& values);

/// In a column, each as often as it counts; real if all are.
Exacts printed_column(std::span<const Eigenvalue> values);

}  // namespace sunzi::detail
