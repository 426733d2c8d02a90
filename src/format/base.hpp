// A set of pairwise coprime moduli, and the constants that depend on nothing else.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <memory>
#include <vector>

#include "format/radix.hpp"
#include "format/table.hpp"

namespace sunzi::detail {

/// Added to every bound in bits, to cover the rounding of its logarithms.
inline constexpr double bits_slack = 1e-9;

/// Mixed-radix digits dᵢ stand for Σ dᵢ·wᵢ, with wᵢ = m₀…mᵢ₋₁.
struct MixedRadixTables {
  std::vector<Digit> inverses;  ///< mᵢ⁻¹ mod mⱼ at i·p + j, for i < j
  Constant offset;          ///< H = Σ ⌊mᵢ/2⌋·wᵢ: taking it away first centres each dᵢ
  Constant first_negative;  ///< the centred mixed-radix digits of ⌈M/2⌉ − H
};

class Base {
 public:
  /// The shared base of these moduli, which the caller has validated.
  static std::shared_ptr<const Base> of(const std::vector<int>& moduli);
  explicit Base(std::vector<int> moduli);

  [[nodiscard]] std::size_t size() const { return list_.size(); }
  [[nodiscard]] const std::vector<int>& list() const { return list_; }
  [[nodiscard]] Moduli moduli() const { return {tables_, 0, size()}; }
  /// product_budget for two digits modulo mᵢ.
  [[nodiscard]] std::size_t budget(std::size_t i) const { return budgets_[i]; }

  /// M
  [[nodiscard]] const mpz_class& range() const { return range_; }
  [[nodiscard]] bool even() const { return mpz_even_p(range_.get_mpz_t()) != 0; }
  /// log₂ M
  [[nodiscard]] double bits() const { return bits_; }
  /// Whether every X with |X| ≤ 2^bound is in [−M/2, M/2).
  [[nodiscard]] bool holds(double bound) const { return bound < bits_ - 1 - bits_slack; }
  [[nodiscard]] bool holds(const mpz_class& x) const;

  [[nodiscard]] Constant constant(const mpz_class& x) const;
  /// In: exponent < 2^17.
  [[nodiscard]] Constant power_of_two(std::size_t exponent) const;
  [[nodiscard]] const Constant& zero() const { return zero_; }
  [[nodiscard]] const Constant& one() const { return one_; }
  /// −⌊M/2⌋
  [[nodiscard]] const Constant& lowest() const { return lowest_; }
  /// (M/mᵢ)⁻¹ mod mᵢ
  [[nodiscard]] const Constant& weights() const { return weights_; }

  [[nodiscard]] const MixedRadixTables& mixed_radix() const;

  /// The words that any value takes, with room for a sign.
  [[nodiscard]] std::size_t words(Radix radix) const;
  /// For the forward converter: R^w·2^(16·l) mod mᵢ in column 4·w + l, where R is a word's radix.
  [[nodiscard]] const Table& limb_powers(Radix radix) const;
  /// For the reverse one: the signed limbs of M/m₀, …, M/mₚ₋₁ and −M as `limb_sums` reads them.
  [[nodiscard]] const std::vector<double>& cofactor_limbs(Radix radix) const;

 private:
  std::vector<int> list_;
  Moduli::Tables tables_;
  std::vector<std::size_t> budgets_;
  mpz_class range_;
  double bits_;
  Constant zero_;
  Constant one_;
  Constant lowest_;
  Constant weights_;
  Lazy<std::vector<Constant>> squares_;  // 2^(2^k)
  Lazy<MixedRadixTables> mixed_radix_;
  std::array<Lazy<Table>, 2> limb_powers_;
  std::array<Lazy<std::vector<double>>, 2> cofactor_limbs_;
};

using BasePtr = std::shared_ptr<const Base>;

/// The constants that give a number's digits in one base from its digits in another.
struct Extension {
  static std::shared_ptr<const Extension> of(const BasePtr& from, const BasePtr& to);
  Extension(BasePtr source, BasePtr target);

  BasePtr from;
  BasePtr to;
  Table table;  ///< row j: M/m₀, …, M/mₚ₋₁ and −M of `from`, modulo the jth modulus of `to`
};

}  // namespace sunzi::detail
