// Shows each step of a program with its labels, and the value or counter that it wrote.
#pragma once

#include <optional>

#include "rpu/image.hpp"

namespace sunzi::cli {

class Tracer {
 public:
  /// Fractions are shown to that many significant decimal digits.
  Tracer(const rpu::Program& program, std::size_t digits);

  /// Takes each step in turn, from the load on, with the input that it read.
  void show(const rpu::Step& step, const Rational* input);

 private:
  /// The power of F that divides a word's integer X, where the instructions so far tell.
  using Scale = std::optional<int>;

  /// Of the register that the step wrote.
  [[nodiscard]] Scale scale_after(const rpu::Step& step) const;
  [[nodiscard]] std::string value_text(std::span<const int> digits, int scale) const;
  /// The new value of the counter that an instruction writes, if it writes one.
  [[nodiscard]] std::optional<std::uint32_t> counter_after(std::uint32_t word,
                                                           const Rational* input) const;
  [[nodiscard]] std::uint16_t address_of(std::uint32_t word) const;

  rpu::detail::Image image_;
  std::size_t digits_;
  std::size_t clock_ = 0;
  std::array<std::uint16_t, rpu::detail::register_count> counters_{};
  std::array<Scale, rpu::detail::register_count> scales_{};
  std::vector<Scale> data_scales_;
};

}  // namespace sunzi::cli
