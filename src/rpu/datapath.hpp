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
  /// x = c + digit·b in every unit, with no clock of its own.
  void spread(Digits& x, int digit, const Digits& b, const Digits& c) const;
  [[nodiscard]] Digits weighed(const Digits& x, bool with_sign) const;
  /// The p clocks of mixed-radix conversion. take(i, dᵢ) is the other work of clock i.
  void peel(Digits x, const std::function<void(std::size_t, int)>& take);

  Machine m_;
  Digits zero_;
  Digits one_;
};

}  // namespace sunzi::rpu::detail
