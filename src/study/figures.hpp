// The quantities that the paper derives its tables from.
#pragma once

#include <span>

namespace sunzi::study {

struct Figures {
  explicit Figures(std::span<const int> moduli);

  [[nodiscard]] double binary_digits() const { return n / q; }
  /// Equation 1b: about p.
  [[nodiscard]] double estimated_digits() const;
  /// Equation 3, in percent.
  [[nodiscard]] double efficiency() const { return 100 * n / (p * q); }

  double p;
  double largest;  ///< the modulus P
  double q;        ///< bits for a digit below P: equation 2, unless P is a power of two above 2
  double n;        ///< nₑ = log₂ M
};

/// The natural system of every prime below 2^q.
Figures natural_figures(int q);

}  // namespace sunzi::study
