// The simulator's digit units and converters. Every clock that it counts is a step taken here.
#pragma once

#include <functional>
#include <span>

#include "rpu/machine.hpp"

namespace sunzi::rpu::detail {

class Datapath {
 public:
  explicit Datapath(const sunzi::detail::SystemPtr& system);

  [[nodiscard]] const Machine& machine() const { return m_; }
  [[nodiscard]] const Digits& zero() const { return zero_; }
  [[nodiscard]] const Digits& one() const { return one_; }

  /// One clock in which the digit units do nothing new.
  void tick() { ++clocks; }

  /// One clock of c + a·b, or c − a·b.
  Digits multiply_add(const Digits& a, const Digits& b, const Digits& c, bool negate = false);
  Digits normalise(const Digits& x);
  /// −1, 0 or 1.
  int compare(const Digits& a, const Digits& b, bool with_sign);
  Digits forward(Kind kind, std::span<const Word> words);
  std::vector<Word> reverse(Kind kind, const Digits& x);

  std::uint64_t clocks = 0;

 private:
  /// One digit for each unit, centred and with slack for the library's kernels. A mixed-radix pass
  /// is p² multiply-adds, and runs on those.
  using Row = std::vector<sunzi::detail::Digit>;
  [[nodiscard]] Row row_of(const Digits& x) const;
  /// In [0, mⱼ).
  [[nodiscard]] int digit_of(const Row& x, std::size_t j) const;

  /// x += digit·b in every unit, with no clock of its own. In: b is 0 before unit `first`.
  void spread(Row& x, int digit, const Row& b, std::size_t first) const;
  [[nodiscard]] Row weighed(const Digits& x, bool with_sign) const;
  /// The p clocks of mixed-radix conversion. take(i, dᵢ) is the other work of clock i.
  void peel(Row x, const std::function<void(std::size_t, int)>& take);

  Machine m_;
  std::vector<Row> peel_;
  std::vector<Row> gather_;
  Digits zero_;
  Digits one_;
};

}  // namespace sunzi::rpu::detail
