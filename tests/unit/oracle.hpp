// What the tests compare with: plain GMP arithmetic that shares no code with the library.
#pragma once

#include <gmpxx.h>
#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "alu/residues.hpp"
#include "sunzi/gmp.hpp"
#include "sunzi/sunzi.hpp"

namespace sunzi::test {

using detail::Residues;
using std::size_t;
using Integers = std::vector<mpz_class>;

/// A format as plain numbers, and its residues by GMP's remainders.
struct Model {
  explicit Model(const std::string& spelling);

  [[nodiscard]] bool holds(const mpz_class& x) const { return x >= lowest && x <= highest; }
  /// lowest … highest
  [[nodiscard]] Integers all() const;
  /// With the loosest bound, so that nothing rests on one.
  [[nodiscard]] Residues encode(const Integers& values) const;
  /// Whether x has exactly the centred digits of the values, and a bound that covers them.
  [[nodiscard]] testing::AssertionResult has(const Residues& x, const Integers& values) const;

  /// From the integers X, whatever the type's scale.
  template <class T>
  [[nodiscard]] T make(const Integers& values) const {
    return detail::wrap<T>({encode(values)});
  }
  template <detail::Number T>
  [[nodiscard]] testing::AssertionResult has(const T& x, const Integers& values) const {
    return has(detail::Access::value(x).residues, values);
  }

  Format format;
  mpz_class range = 1;     // M
  mpz_class fraction = 1;  // F
  mpz_class lowest;
  mpz_class highest;
};

mpq_class ratio(const mpz_class& a, const mpz_class& b);
mpz_class floor_of(const mpq_class& x);
/// Ties to even.
mpz_class nearest(const mpq_class& x);
size_t bits_of(const mpz_class& x);

Integers plain_product(const Integers& a, const Integers& b, size_t rows, size_t inner,
                       size_t columns);

class Random {
 public:
  explicit Random(unsigned long seed) { state_.seed(seed); }

  /// In [0, limit).
  size_t below(size_t limit) { return mpz_class(state_.get_z_range(limit)).get_ui(); }
  /// Uniform in [lowest, highest].
  mpz_class between(const mpz_class& lowest, const mpz_class& highest);
  /// Of either sign and below 2^bits; often short, or with long runs of ones or zeros.
  mpz_class integer(size_t bits);
  Integers integers(size_t count, size_t bits);
  /// In the format: of any length, and often at an end of the range.
  mpz_class value(const Model& model);

 private:
  gmp_randclass state_{gmp_randinit_mt};
};

/// Runs the test once on each CPU path.
void on_every_path(const std::function<void()>& test);

/// SUNZI_EFFORT, 1 by default, multiplies the number of random cases.
size_t effort();

/// Formats small enough for every value: even and odd F and W, prime powers, the modulus 2.
const std::vector<std::string>& tiny_formats();
/// From 18 to 1,900 digits, and the widest moduli.
const std::vector<std::string>& large_formats();

}  // namespace sunzi::test
