#include "recorder.hpp"

#include <fmt/format.h>

#include "front/terminal.hpp"
#include "rpu/image.hpp"

namespace sunzi::cli {

const Rational* Recorder::record(const rpu::Step& step) {
  using rpu::detail::Op;
  const bool own = program_.line(step.address) > 0;  // routines wrap on purpose
  if (own) last_line_ = program_.line(step.address);
  Totals& totals = totals_[step.address];
  totals = {step.instruction, totals.count + 1, totals.clocks + step.clocks,
            totals.wraps + (step.wrapped && own ? 1 : 0)};

  const auto op = static_cast<Op>(rpu::detail::field::op.of(step.instruction));
  if (op != Op::ini && op != Op::inf && op != Op::inx) return nullptr;
  const Rational& input = inputs_[inputs_read_++];
  if (op != Op::inf) return &input;
  if (const auto loss = rpu::detail::loss_of(program_.format(), input))
    losses_.push_back(fmt::format("{}: input {} {}", place(step.address), inputs_read_, *loss));
  return &input;
}

std::string Recorder::place(std::size_t address) const {
  if (program_.line(address) > 0) return fmt::format("{}:{}", name_, program_.line(address));
  return address < rpu::detail::image_of(program_).code.size()
             ? fmt::format("{}:{}, in a routine", name_, last_line_)
             : name_ + ", past the last instruction";
}

void Recorder::report_wraps() const {
  for (const auto& [address, totals] : totals_) {
    if (totals.wraps == 0) continue;
    tell(fmt::format("{}: {} wrapped modulo M, {} time{}", place(address),
                     rpu::detail::disassemble(totals.instruction), totals.wraps,
                     totals.wraps == 1 ? "" : "s"));
  }
}

void Recorder::report_profile() const {
  report("address  line  instruction                   count      clocks");
  for (const auto& [address, totals] : totals_) {
    const std::size_t line = program_.line(address);
    report(fmt::format("{:7} {:>5}  {:26}{:9} {:11}", address,
                       line > 0 ? std::to_string(line) : "-",
                       rpu::detail::disassemble(totals.instruction), totals.count, totals.clocks));
  }
}

}  // namespace sunzi::cli
