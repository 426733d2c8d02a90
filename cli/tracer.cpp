#include "tracer.hpp"

#include <fmt/format.h>

#include "convert/rational.hpp"
#include "front/terminal.hpp"
#include "rpu/machine.hpp"

namespace sunzi::cli {

namespace field = rpu::detail::field;
using rpu::detail::Op;

Tracer::Tracer(const rpu::Program& program, std::size_t digits)
    : image_(rpu::detail::image_of(program)), digits_(digits), data_scales_(1U << 16U) {
  for (const auto& [address, scale] : image_.notes.data_scales) data_scales_[address] = scale;
}

std::uint16_t Tracer::address_of(std::uint32_t word) const {
  return static_cast<std::uint16_t>(counters_[field::a.of(word)] + field::n.of(word));
}

Tracer::Scale Tracer::scale_after(const rpu::Step& step) const {
  const std::uint32_t word = step.instruction;
  const Scale a = scales_[field::a.of(word)];
  const Scale b = scales_[field::b.of(word)];
  const auto sum = [](Scale x, Scale y) { return x && y ? Scale(*x + *y) : std::nullopt; };
  switch (static_cast<Op>(field::op.of(word))) {
    case Op::ini:
      return 0;
    case Op::inf:
      return 1;
    case Op::mov:
    case Op::neg:
      return a;
    case Op::add:
    case Op::sub:
      return a ? a : b;
    case Op::mul:
      return sum(a, b);
    case Op::mac:
    case Op::msub:
      return a && b ? sum(a, b) : scales_[field::d.of(word)];
    case Op::norm:
      return sum(a, -1);
    case Op::fmul:
      return sum(sum(a, b), -1);
    case Op::dot:
      return sum(data_scales_[counters_[field::a.of(word)]],
                 data_scales_[counters_[field::b.of(word)]]);
    case Op::ld: {
      const auto constant = image_.notes.constant_scales.find(step.address);
      return constant != image_.notes.constant_scales.end() ? constant->second
                                                            : data_scales_[address_of(word)];
    }
    default:
      return std::nullopt;
  }
}

std::string Tracer::value_text(std::span<const int> digits, int scale) const {
  const auto& system = sunzi::detail::Access::system(image_.format);
  const mpz_class x = rpu::detail::integer_of(system, digits);
  if (scale < 1 || x == 0 || image_.format.fraction_digits() == 0) return "X = " + x.get_str();
  const mpz_class& f = system->fraction()->range();
  const Rational value = sunzi::detail::rational_of({x, scale == 2 ? mpz_class(f * f) : f, 0});
  return fmt::format("X/F{} = {}, X = {}", scale == 2 ? "²" : "", value.to_string(digits_),
                     x.get_str());
}

std::optional<std::uint32_t> Tracer::counter_after(std::uint32_t word,
                                                   const Rational* input) const {
  const std::uint32_t a = counters_[field::a.of(word)];
  const std::uint32_t b = counters_[field::b.of(word)];
  switch (static_cast<Op>(field::op.of(word))) {
    case Op::set:
      return field::n.of(word);
    case Op::addi:
      return a + field::n.of(word);
    case Op::addx:
      return a + b;
    case Op::subx:
      return a - b;
    case Op::loop:
      return counters_[field::d.of(word)] - 1U;
    case Op::inx:
      return static_cast<std::uint32_t>(to_mpz(sunzi::detail::exact_of(*input)).get_ui());
    default:
      return std::nullopt;
  }
}

void Tracer::show(const rpu::Step& step, const Rational* input) {
  const std::uint32_t word = step.instruction;
  const std::uint32_t d = field::d.of(word);
  // A routine works on the integers X, and its result has the scale of its operand.
  const bool own = step.address < image_.lines.size() && image_.lines[step.address] > 0;
  std::string result;
  if (!step.digits.empty()) {
    if (own) {
      // A longer product is not followed, so that no loop can raise a scale without end.
      const Scale scale = scale_after(step);
      scales_[d] = scale && *scale >= 0 && *scale <= 2 ? scale : std::nullopt;
    }
    result = value_text(step.digits, own ? scales_[d].value_or(1) : 0);
    if (step.wrapped && own) result += " (wrapped)";
  } else if (const auto counter = counter_after(word, input)) {
    if (d != 0) counters_[d] = static_cast<std::uint16_t>(*counter);
    result = fmt::format("x{} = {}", d, counters_[d]);
  } else if (static_cast<Op>(field::op.of(word)) == Op::st) {
    data_scales_[address_of(word)] = scales_[d];
    result = fmt::format("to {}", address_of(word));
  }
  const auto label = image_.notes.labels.find(step.address);
  std::string line = fmt::format("{:8} {:4}  {:13} {:25} {}", clock_, step.address,
                                 label != image_.notes.labels.end() ? label->second + ":" : "",
                                 disassemble(word, image_.notes), result);
  line.erase(line.find_last_not_of(' ') + 1);
  report(line);
  clock_ += step.clocks;
}

}  // namespace sunzi::cli
