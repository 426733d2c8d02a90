// A simulated processor with the natural moduli of one digit width, and what checks its results.
#pragma once

#include "study/figures.hpp"
#include "study/random.hpp"
#include "sunzi/rpu.hpp"

namespace sunzi::study {

/// How a format divides its range. It has the most fractional digits that this allows.
enum class Split {
  even,  ///< F³ ≤ M: a product has as many whole bits as fraction bits, as for the paper's p clocks
  fraction_only  ///< 64·F² ≤ M: room only for sums of up to 32 products of fractions
};

/// Counts the clocks that the host's accesses take on the core's AXI4-Lite port, at its fastest.
class TimedBus : public rpu::Bus {
 public:
  explicit TimedBus(rpu::Bus& core) : core_(&core) {}

  std::uint32_t read(std::uint32_t address) override {
    clocks += 2;
    return core_->read(address);
  }
  void write(std::uint32_t address, std::uint32_t value) override {
    clocks += 3;
    core_->write(address, value);
  }

  double clocks = 0;

 private:
  rpu::Bus* core_;
};

struct Rig {
  Rig(std::size_t q, Split split, std::uint32_t seed);

  /// To the nearest multiple of 1/F, ties to even.
  [[nodiscard]] mpq_class nearest(const mpq_class& x) const;
  /// Runs the loaded program. Its clocks leave out the last `halt`, and it sets `waits`.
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
  TimedBus bus;
  rpu::Host host;
  double waits = 0;  ///< the bus's clocks in the last run, as if the core did nothing meanwhile
};

}  // namespace sunzi::study
