#include <fmt/core.h>

#include <stdexcept>

#include "alu/residues.hpp"
#include "convert/rational.hpp"
#include "rpu/image.hpp"
#include "rpu/machine.hpp"

namespace sunzi::rpu {
namespace {

using namespace detail;
using namespace sunzi::detail;
using std::size_t;

/// A fraction is rounded to the format here, once. The converter then finds exactly that value.
std::vector<Word> encode(const System& system, const Wire& wire, Kind kind, const Exact& value) {
  const mpz_class& scale = system.fraction()->range();
  const mpz_class x = kind == Kind::fraction ? rounded_multiple(value, scale) : to_mpz(value);
  if (kind == Kind::counter && (x < 0 || x > 65535))
    throw std::invalid_argument("a counter takes 0 to 65535");
  if (kind != Kind::counter && !system.all()->holds(x)) throw_overflow(system, "an input");
  return to_words(
      kind == Kind::fraction ? rounded_quotient(x << (32 * wire.fraction_words), scale) : x,
      wire.words(kind));
}

Rational decode(const System& system, const Wire& wire, Kind kind, std::span<const Word> words) {
  if (kind != Kind::fraction) return rational_of({from_words(words), {}, 0});
  const mpz_class& scale = system.fraction()->range();
  return rational_of(
      {rounded_quotient(from_words(words) * scale, mpz_class(1) << (32 * wire.fraction_words)),
       scale, 0});
}

Word instruction(Op op, Word d, Word n = 0) {
  return field::op.with(static_cast<Word>(op)) | field::d.with(d) | field::n.with(n);
}

}  // namespace

Host::Host(const Format& format, Bus& bus) : format_(format), bus_(&bus) {
  if (bus.read(port::version) != core_version)
    throw std::invalid_argument("the core is of a later version than this host");
  if (bus.read(port::format) != Wire(*Access::system(format)).fingerprint) {
    throw std::invalid_argument(fmt::format("the core was not built for {:.80}", format.name()));
  }
}

Outcome Host::serve(std::span<const Rational> inputs) {
  const System& system = *Access::system(format_);
  const Wire wire(system);
  Outcome outcome;
  std::vector<Word> to_send;  // last first
  std::vector<Word> received;
  Word status = 0;
  try {
    for (;;) {
      status = bus_->read(port::status);
      if (field::has_output.of(status) != 0) {
        const auto kind = static_cast<Kind>(field::output_kind.of(status));
        received.push_back(bus_->read(port::output));
        if (received.size() == wire.words(kind))
          outcome.outputs.push_back(
              {kind, decode(system, wire, kind, std::exchange(received, {}))});
      } else if (field::wants_input.of(status) != 0) {
        if (to_send.empty()) {
          if (outcome.inputs_used == inputs.size()) {
            throw std::invalid_argument(
                fmt::format("the program reads more than the {} inputs given", inputs.size()));
          }
          try {
            to_send = encode(system, wire, static_cast<Kind>(field::input_kind.of(status)),
                             exact_of(inputs[outcome.inputs_used++]));
          } catch (const std::invalid_argument& error) {
            throw std::invalid_argument(
                fmt::format("input {}: {}", outcome.inputs_used, error.what()));
          }
          std::ranges::reverse(to_send);
        }
        bus_->write(port::input, to_send.back());
        to_send.pop_back();
      } else if (field::running.of(status) == 0) {
        break;
      }
    }
  } catch (...) {
    bus_->write(port::stop, 0);
    throw;
  }
  bus_->write(port::status, 0);  // ends the interrupt
  outcome.status = static_cast<Status>(field::ending.of(status));
  outcome.code = field::code.of(status);
  outcome.address = bus_->read(port::address);
  outcome.clocks = bus_->read(port::clocks);
  return outcome;
}

void Host::load(const Program& program) {
  const Image& image = image_of(program);
  require_same_format(*Access::system(format_), *Access::system(image.format));
  // A zero word after the code stops a program that runs off its end.
  for (Word i = 0; i <= image.code.size() && i < program_words; ++i) {
    bus_->write(port::program + 4 * i, i < image.code.size() ? image.code[i] : 0);
  }
  const auto send = [&](Word word, const Rational& input = {}) {
    bus_->write(port::issue, word);
    serve({&input, 1});
  };
  for (Word i = 0; i < image.data.size(); ++i) {
    if (i == 0 || image.data[i] != image.data[i - 1])
      send(instruction(Op::ini, 0), rational_of({image.data[i], {}, 0}));
    send(instruction(Op::st, 0, i));
  }
  for (Word r = 0; r < register_count; ++r) {
    send(instruction(Op::clr, r));
    send(instruction(Op::set, r));
  }
  send(instruction(Op::cmp, 0));
}

Outcome Host::run(std::span<const Rational> inputs, std::uint32_t clock_limit) {
  bus_->write(port::limit, clock_limit);
  bus_->write(port::start, 0);
  return serve(inputs);
}

Outcome Host::issue(std::string_view instruction, std::span<const Rational> inputs) {
  const Program program = Program::assemble(format_, instruction, "instruction");
  const Image& image = image_of(program);
  if (image.code.size() != 1 || !image.data.empty()) {
    throw std::invalid_argument(
        "issue takes one instruction, with no constants or routines; load a program for those");
  }
  bus_->write(port::issue, image.code.front());
  return serve(inputs);
}

}  // namespace sunzi::rpu
