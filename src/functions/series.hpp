// The elementary functions on reduced arguments, in a working format. Errors are in its units.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

class Series {
 public:
  /// Arguments are halved until they are below 2^−halvings, which trades terms for squarings.
  static int halvings_for(double bits);

  /// In: at least 18 whole bits; halvings ≥ 2.
  Series(SystemPtr system, int halvings) : system_(std::move(system)), halvings_(halvings) {}

  [[nodiscard]] const SystemPtr& system() const { return system_; }

  /// In: −2^size ≤ x ≤ 0.4, size ≥ 0. Error below 2^(2·size + halvings + 4).
  [[nodiscard]] Residues exp(const Residues& x, int size) const;
  /// In: |x| ≤ 4. Error below 2^(2·halvings + 8).
  [[nodiscard]] Residues cos(const Residues& x) const;
  /// In: |x| ≤ 1. Error below 2^(halvings + 4).
  [[nodiscard]] Residues atan(const Residues& x) const { return arc(x, -1); }
  /// In: |x| ≤ 1/3. Error below 2^(halvings + 4).
  [[nodiscard]] Residues atanh(const Residues& x) const { return arc(x, 1); }

  /// 2·atan 1 and 2·atanh(1/3), kept once computed.
  [[nodiscard]] Residues half_pi() const;
  [[nodiscard]] Residues log_two() const;

 private:
  [[nodiscard]] Residues arc(Residues x, int sign) const;
  [[nodiscard]] Residues twice_arc(int denominator, int sign) const;
  [[nodiscard]] Residues halved(const Residues& x, int times) const;
  [[nodiscard]] Residues horner(const Residues& x,
                                const std::vector<mpz_class>& coefficients) const;
  /// 1/0!, 1/step!, 1/(2·step)!, … until the terms vanish for arguments below 2^−halvings.
  [[nodiscard]] std::vector<mpz_class> inverse_factorials(unsigned step) const;

  SystemPtr system_;
  int halvings_;
};

}  // namespace sunzi::detail
