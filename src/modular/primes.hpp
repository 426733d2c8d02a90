// Arithmetic modulo a batch of primes, one in each lane. An entry has its residues side by side,
// and all its bytes are zero for 0.
//
// A lane dies when its prime divides a pivot or a denominator; what it holds is then ignored. For
// complex numbers each prime is 1 modulo 4 and has two lanes, in which i is each square root of −1.
#pragma once

#include <memory>

#include "modular/integers.hpp"

namespace sunzi::detail {

class Primes {
 public:
  Primes(const Primes&) = delete;
  Primes& operator=(const Primes&) = delete;
  virtual ~Primes() = default;

  /// The digits of an entry.
  [[nodiscard]] std::size_t width() const { return live_.size(); }
  [[nodiscard]] std::size_t parts() const { return parts_; }
  /// Those that are live, once each.
  [[nodiscard]] std::vector<Word> live_primes() const;

  /// In every live lane.
  [[nodiscard]] bool is_zero(const Digit* x) const;
  /// The lanes in which it is 0 die.
  void require_nonzero(const Digit* x);
  /// Exchanges the two lanes of each prime.
  void conjugate(const Digit* x, Digit* out) const;

  virtual void reduce(const IntegerList& x, Digit* out) const = 0;
  /// Writes i. In: complex.
  virtual void imaginary_unit(Digit* out) const = 0;
  /// Appends the residues in [0, p) of the live primes, from the first lane of each.
  virtual Word* residues(const Digit* x, Word* out) const = 0;
  /// C −= A·B
  virtual void subtract_product(Strided<const Digit> a, Strided<const Digit> b, Strided<Digit> c,
                                std::size_t rows, std::size_t inner, std::size_t columns) const = 0;
  virtual void multiply(Strided<const Digit> a, Strided<const Digit> b, Strided<Digit> out,
                        std::size_t count) const = 0;
  virtual void invert(Digit* x) const = 0;

 protected:
  Primes(std::size_t lanes, std::size_t lane_digits, std::size_t parts)
      : lanes_(lanes), lane_digits_(lane_digits), parts_(parts), live_(lanes * lane_digits, -1) {}

  [[nodiscard]] virtual Word prime(std::size_t lane) const = 0;
  [[nodiscard]] bool is_live(std::size_t lane) const { return live_[lane * lane_digits_] != 0; }

  const std::size_t lanes_;

 private:
  std::size_t lane_digits_;
  std::size_t parts_;
  std::vector<Digit> live_;  // a mask
};

/// A lower bound on log₂ of their product.
double bits_of_product(std::span<const Word> primes);

/// The primes below 2^15, which have vector kernels, and after them those below 2^60, without end.
class PrimeStream {
 public:
  explicit PrimeStream(std::size_t parts) : parts_(parts) {}

  /// With about that many bits, or as many as suit a matrix of these entries.
  std::unique_ptr<Primes> next(double bits, std::size_t entries);
  /// What one term has cost, modulo all primes so far.
  [[nodiscard]] double work_so_far() const {
    return static_cast<double>(narrow_) * tuning::narrow_term_work +
           static_cast<double>(wide_ * parts_) * tuning::wide_term_work;
  }
  /// What one term costs modulo the next primes with that many bits.
  [[nodiscard]] double term_work(double bits) const;

 private:
  std::size_t parts_;
  std::size_t narrow_ = 0;  // lanes
  std::size_t wide_ = 0;    // primes
};

/// The primes below 2^60 that are 1 modulo 4, descending: `count` of them from `first` on.
std::unique_ptr<Primes> wide_primes(std::size_t first, std::size_t count, std::size_t parts);

}  // namespace sunzi::detail
