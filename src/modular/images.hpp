// Some values modulo more and more primes. Only batches with the best pivots so far are kept, so
// once their product passes a bound on the minors, every zero that the elimination met is proven.
#pragma once

#include <cmath>
#include <functional>

#include "modular/echelon.hpp"
#include "modular/remainders.hpp"

namespace sunzi::detail {

struct Image {
  Pivots pivots;
  LaneMatrix values;  ///< as many as any other with these pivots
};

class Images {
 public:
  using Compute = std::function<Image(Primes&)>;
  /// An image takes a matrix of so many entries, and so many terms for each prime.
  Images(std::size_t parts, std::size_t entries, double terms, Compute compute)
      : stream_(parts),
        parts_(parts),
        entries_(entries),
        terms_(terms),
        compute_(std::move(compute)) {}

  /// Takes primes until they have these bits or the work is done, and until it has some. Gives the
  /// work that is left.
  double extend(double bits, double work = HUGE_VAL);
  /// Saves the work up until it pays for all that is missing, and tells whether it has the bits.
  bool complete(double bits, double work) {
    if (work_until(bits) <= (saved_ += work) + tuning::least_guessing_work) extend(bits);
    extend(1);
    return bits_ >= bits;
  }
  [[nodiscard]] double work_until(double bits) const {
    return terms_ * stream_.term_work(std::max(bits - bits_, 0.0));
  }

  [[nodiscard]] double bits() const { return bits_; }
  [[nodiscard]] const Pivots& pivots() const { return batches_.front().image.pivots; }
  /// For each part of these values, whether the first primes show that it is not 0.
  [[nodiscard]] std::vector<bool> nonzero(const Indices& values) const;
  /// The parts of these values, as the integers of least size. Each is first multiplied by the
  /// value that `factors` names, if there is such a list and the index is not `no_factor`.
  [[nodiscard]] std::vector<mpz_class> integers(std::span<const std::size_t> values,
                                                std::span<const std::size_t> factors = {}) const;
  static constexpr std::size_t no_factor = SIZE_MAX;
  [[nodiscard]] const Remainders& remainders() const;

 private:
  struct Batch {
    std::unique_ptr<Primes> primes;
    Image image;
  };
  void keep(Batch batch);

  PrimeStream stream_;
  std::size_t parts_;
  std::size_t entries_;
  double terms_;
  Compute compute_;
  std::vector<Batch> batches_;
  double bits_ = 0;
  double saved_ = 0;
  std::vector<Word> primes_;
  mutable std::shared_ptr<const Remainders> remainders_;
};

/// What it costs to join an integer of so many bits, and to round a fraction of two.
inline double joining_work(double bits) {
  return bits * std::min(bits / 120 + 8, 12 * std::log2(bits + 2) + std::sqrt(bits)) + 30'000;
}

}  // namespace sunzi::detail
