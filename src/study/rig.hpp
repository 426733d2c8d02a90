// A simulated processor with the natural moduli of one digit width, and what checks its results.
#pragma once

#include "study/figures.hpp"
#include "study/random.hpp"
#include "sunzi/rpu.hpp"

namespace sunzi::study {

struct Rig {
  /// The most fractional digits with F³ ≤ M. A product then has as many whole bits as fraction
  /// bits, which is the case that the paper's p clocks are for.
  Rig(std::size_t q, std::uint32_t seed);

  /// To the nearest multiple of 1/F, ties to even.
  [[nodiscard]] mpq_class nearest(const mpq_class& x) const;
  /// Runs the loaded program. Its clocks leave out the last `halt`.
  rpu::Outcome run(std::span<const Rational> inputs = {});
  /// Throws std::logic_error unless the outputs are these: a wrong result's clocks mean nothing.
  void expect(const rpu::Outcome& outcome, const std::vector<mpq_class>& values,
              std::string_view what) const;

  /// The paper's model of a binary multiply: two clocks for each Q bits of the range M.
  [[nodiscard]] double model_multiply() const { return 2 * figures.binary_digits(); }
  /// The same for a word of log₂ W bits, which holds every product that the residues can round.
  [[nodiscard]] double word_multiply() const { return 2 * word_bits / figures.q; }

  Format format;
  Figures figures;
  mpz_class range;  ///< M
  mpz_class scale;  ///< F
  double word_bits;
  Random random;
  rpu::Simulator simulator;
  rpu::Host host;
};

}  // namespace sunzi::study
