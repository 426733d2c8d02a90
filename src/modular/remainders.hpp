// The Chinese remainder theorem for any number of primes: the reverse converter of exact results.
#pragma once

#include <gmpxx.h>

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "format/radix.hpp"

namespace sunzi::detail {

/// X ≡ Σ tⱼ·M/qⱼ, where each qⱼ is a word's worth of primes. The sum is taken up a tree.
class Remainders {
 public:
  static std::shared_ptr<const Remainders> of(const std::vector<Word>& primes);
  explicit Remainders(const std::vector<Word>& primes);

  [[nodiscard]] const mpz_class& range() const { return nodes_.back().product; }
  /// The integer of least size with these residues.
  void join(const Word* residues, mpz_class& x) const;

 private:
  struct Group {
    Word product;
    std::size_t first;
    std::size_t end;
  };
  struct Node {
    std::size_t first;  // of the groups
    std::size_t end;
    std::size_t left = 0;  // the right one is the node before this
    mpz_class product = 1;
    std::vector<Word> cofactors{};  // in a leaf, as many words each as the product has
  };

  std::size_t build(std::size_t first, std::size_t end);
  void weigh(std::size_t index, const mpz_class& others, const std::vector<Word>& primes);
  void sum(std::size_t index, const Word* residues, mpz_class& x) const;

  std::vector<Group> groups_;
  std::vector<Node> nodes_;
  std::vector<Word> weights_;
  mpz_class half_;
};

/// The denominator q of a fraction ≡ x modulo M whose terms multiply to less than M/2^24, if the
/// continued fraction of x/M shows one.
std::optional<mpz_class> guess_denominator(const mpz_class& x, const mpz_class& range);

}  // namespace sunzi::detail
