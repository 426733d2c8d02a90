// How many places of the operands a rounded product keeps. The choice changes speed only.
#pragma once

#include "product/exact_product.hpp"

namespace sunzi::detail {

struct Cut {
  /// The places below the top of each row of A and column of B.
  std::size_t width;
  /// Whether each row of B is first brought to one size, and A's columns take the factors.
  bool balanced = false;
};

/// The operands of a cut product, in the radix R of its target.
struct CutFactors {
  CutFactors(const Factors& factors, bool balanced, Radix radix);

  /// Whether entry (i, j) may have an error.
  [[nodiscard]] bool is_cut(std::size_t i, std::size_t j, std::size_t width) const {
    return rows.is_cut(i, width) || columns.is_cut(j, width);
  }
  /// Every term of entry (i, j) is below R^top.
  [[nodiscard]] long top(std::size_t i, std::size_t j) const {
    return rows.top(i) + columns.top(j);
  }

  Alignment columns;
  Alignment rows;
};

/// Cutting both factors of a term below R^top changes it by less than 2·R^(top − width). So a sum
/// is off by less than R^(top − width + these places).
inline long error_places(std::size_t terms, Radix radix) {
  return static_cast<long>(places_of(radix, 2 * terms));
}

/// About as many places as that many decimal digits.
inline long guard_places(long digits, Radix radix) {
  return radix == Radix::ten ? digits : digits * 10 / 3;
}

/// The first cut of an entry that is settled alone.
inline std::size_t settling_width(const Target& target, std::size_t terms) {
  return static_cast<std::size_t>(target.places() + error_places(terms, target.radix()) +
                                  guard_places(tuning::settling_guard, target.radix()));
}

/// The sth of `count` indices below `all`, in irregular steps that no pattern in a matrix follows.
inline std::size_t sampled_index(std::size_t s, std::size_t count, std::size_t all) {
  return (s * all + s * s * 7919 % all) / count;
}

/// What it costs to settle one entry alone.
double settling_work(std::size_t inner, std::size_t kept_terms, std::size_t width, Radix radix);

/// The cheapest cut that has at least `least_width`; nothing if the exact product is about as
/// cheap.
std::optional<Cut> choose_cut(const Factors& factors, const Target& target,
                              std::size_t least_width);

}  // namespace sunzi::detail
