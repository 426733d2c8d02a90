// What a Format points to: the moduli, the split into fractional and whole digits, and the
// constants of normalisation.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "format/base.hpp"

namespace sunzi::detail {

struct Normaliser {
  Extension fraction_to_whole;
  Extension whole_to_fraction;
  Constant inverse;        ///< F⁻¹ in the whole digits
  Constant whole_range;    ///< W in the fractional digits
  Constant minus_one;      ///< in all digits
  std::size_t even_digit;  ///< the digit whose modulus is even, if there is one
};

class System {
 public:
  /// In: pairwise coprime moduli, more of them than `fraction_digits`.
  System(std::string name, const std::vector<int>& moduli, std::size_t fraction_digits);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t digits() const { return all_->size(); }
  [[nodiscard]] std::size_t fraction_digits() const { return digits() - whole_->size(); }

  /// The bases with ranges M, F and W.
  [[nodiscard]] const BasePtr& all() const { return all_; }
  [[nodiscard]] const BasePtr& fraction() const { return fraction_; }
  [[nodiscard]] const BasePtr& whole() const { return whole_; }

  /// In: at least one fractional digit.
  [[nodiscard]] const Normaliser& normaliser() const;

  /// Primes that do not divide M, the fastest first.
  [[nodiscard]] const std::vector<int>& spare_primes() const;
  /// The first spare primes whose product exceeds 2^bits; empty if all are too few.
  [[nodiscard]] std::vector<int> spare_moduli(double bits) const;

  bool operator==(const System& other) const {
    return this == &other ||
           (fraction_digits() == other.fraction_digits() && all_->list() == other.all_->list());
  }

 private:
  std::string name_;
  BasePtr all_;
  BasePtr fraction_;
  BasePtr whole_;
  Lazy<Normaliser> normaliser_;
  Lazy<std::vector<int>> spare_primes_;
};

using SystemPtr = std::shared_ptr<const System>;

/// Moduli below this size are the fastest per bit: larger ones fold their sums too often.
inline constexpr int fast_modulus_limit = 1 << 14;

}  // namespace sunzi::detail
