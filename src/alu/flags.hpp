// Signs, comparisons and choices. Arrays cannot branch, so they multiply by −1, 0 or 1.
#pragma once

#include <algorithm>
#include <vector>

#include "alu/residues.hpp"

namespace sunzi::detail {

/// −1, 0 or 1 for each entry.
class Flags {
 public:
  explicit Flags(std::size_t count) : count_(count), values_(round_up(count, max_lanes)) {}

  /// flag(0) … flag(count − 1)
  template <class Flag>
  Flags(std::size_t count, const Flag& flag) : Flags(count) {
    for (std::size_t e = 0; e < count; ++e) values_[e] = static_cast<Digit>(flag(e));
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  int operator[](std::size_t e) const { return values_[e]; }
  [[nodiscard]] Digit* data() { return values_.data(); }
  [[nodiscard]] ConstPlanes small() const { return {values_.data(), 0, count_}; }

  [[nodiscard]] bool any() const { return !all_are(0); }
  [[nodiscard]] bool all_are(int value) const {
    return std::all_of(values_.data(), values_.data() + count_,
                       [&](Digit flag) { return flag == value; });
  }
  /// 1 where the flag has this value, and 0 elsewhere.
  [[nodiscard]] Flags is(int value) const {
    return {count_, [&](std::size_t e) { return values_[e] == value; }};
  }
  Flags operator-() const {
    return {count_, [&](std::size_t e) { return -values_[e]; }};
  }

 private:
  std::size_t count_;
  std::vector<Digit> values_;
};

Flags signs(const Residues& x);
/// The sign of a − b, whether or not that is in range.
Flags compare(const Residues& a, const Residues& b);
Flags is_zero(const Residues& x);
Flags is_odd(const Residues& x);

/// flags·x + y, where that is in range and at most 2^bound in size.
Residues add_flagged(const Flags& flags, const Residues& x, const Residues& y, double bound);
/// flags·x. In: no entry −M/2 meets the flag −1.
Residues flagged(const Flags& flags, const Residues& x);
/// x + flags, where that is in range.
Residues step(const Residues& x, const Flags& flags);
/// a where the flag is 1, and b where it is 0.
Residues select(const Flags& flags, const Residues& a, const Residues& b);

Residues absolute(const Residues& x);

}  // namespace sunzi::detail
