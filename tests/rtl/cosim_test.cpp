// The Verilog core against the simulator: every output, status and clock count, with a host port
// that stalls at random, and from a random state before reset.
#include <gtest/gtest.h>

#include <fstream>
#include <random>

#include "core.hpp"
#include "format/system.hpp"
#include "rpu/image.hpp"
#include "rpu/machine.hpp"
#include "sunzi/gmp.hpp"

namespace sunzi::test {
namespace {

using namespace rpu;
using namespace rpu::detail;
using std::size_t;

class Cosim : public testing::TestWithParam<const char*> {
 protected:
  Word below(size_t limit) { return static_cast<Word>(random_() % limit); }

  /// Runs the action on both cores, and expects one outcome.
  Outcome both(const std::function<Outcome(Host&)>& action) {
    Outcome expected = action(simulated_);
    const Outcome found = action(verilated_);
    EXPECT_EQ(found.status, expected.status);
    EXPECT_EQ(found.address, expected.address);
    EXPECT_EQ(found.clocks, expected.clocks);
    EXPECT_TRUE(found == expected);
    return expected;
  }

  Outcome run(const std::string& source, const std::vector<Rational>& inputs,
              Word limit = 10'000'000) {
    const Program program = Program::assemble(format, source);
    return both([&](Host& host) {
      host.load(program);
      return host.run(inputs, limit);
    });
  }

  /// Range ends, ties of a normalisation, small values and arbitrary ones.
  mpz_class random_integer() {
    const mpz_class& range = system.all()->range();
    const mpz_class& scale = system.fraction()->range();
    const mpz_class x = big_.get_z_range(range) - range / 2;
    const std::array<mpz_class, 6> choices{x,
                                           x / 2 / scale * scale + scale / 2 + below(3) - 1,
                                           x % scale,
                                           mpz_class(below(5)) - 2,
                                           below(2) - range / 2,
                                           (range - 1) / 2 - below(2)};
    return choices[below(choices.size())];
  }

  /// Any instruction of the table. Addresses are mostly valid, and jumps go forward.
  Word random_instruction(Word address) {
    for (;;) {
      const Definition& d = instructions[below(instructions.size())];
      const bool rare = d.op == Op::halt || d.op == Op::fail || d.op == Op::ret || d.op == Op::call;
      const bool slow = d.op == Op::outf || d.op == Op::inf || d.op == Op::outi;
      if (rare ? below(40) != 0 : slow && below(3) != 0) continue;
      Word word = field::op.with(static_cast<Word>(d.op));
      for (const std::string_view operand : operands_of(d)) {
        const Word value = operand == "to" ? address + 1 + below(4)
                           : operand.front() == 'r' || operand.front() == 'x'
                               ? below(register_count)
                           : below(400) == 0 ? below(65536)
                                             : below(24);
        word |= field_of(operand).with(value) |
                (operand == "[m]" ? field::a.with(below(register_count)) : 0);
      }
      return word;
    }
  }

  Hardware power_up(int seed) {
    return (format.name() == "rez9" ? make_rez9 : make_tiny)(seed,
                                                             [this] { return stalls_() % 4 == 0; });
  }

  const Format format = Format::parse(GetParam());
  const sunzi::detail::System& system = *sunzi::detail::Access::system(format);

 private:
  std::mt19937 random_{1};
  std::minstd_rand stalls_{2};
  gmp_randclass big_{gmp_randinit_mt};

 protected:
  Simulator simulator{format};
  Hardware hardware = power_up(1);

 private:
  Host simulated_{format, simulator};
  Host verilated_{format, *hardware.bus};
};

TEST_P(Cosim, Examples) {
  const std::vector<std::pair<std::string, std::vector<Rational>>> examples{
      {"dot", {3, 1, "1/3", -2, "0.5", 3, "1/9"}},
      {"matmul", {2, 1, 2, "1/3", -1, "0.2", 1, 1, 2}},
      {"fir", {2, "0.5", "1/3", 5, 1, -2, 3, 1, 1}},
      {"mandelbrot", {"0.4", "0.3", 50}},
      {"newton", {2}},
      {"factor", {9102}}};
  for (const auto& [name, inputs] : examples) {
    SCOPED_TRACE(name);
    std::ifstream file(SUNZI_SOURCE_DIR "/examples/rpu/" + name + ".s");
    const Outcome outcome = run({std::istreambuf_iterator<char>(file), {}}, inputs);
    EXPECT_EQ(outcome.status, Status::halted);
    EXPECT_FALSE(outcome.outputs.empty());
  }
  EXPECT_EQ(run("inf r0\n call fsqrt\n outf r0\n call isqrt\n outi r0\n halt", {3}).outputs.size(),
            2);
}

TEST_P(Cosim, RandomPrograms) {
  size_t random_instructions = 0;
  while (random_instructions < 100'000 && !HasFailure()) {
    // A register's value is sent to the host before it is overwritten, so every result is seen.
    std::string source;
    Word length = 0;
    std::array<bool, register_count> unseen{};
    const auto emit = [&](const std::string& line) {
      source += line + "\n";
      ++length;
    };
    for (Word r = 0; r < register_count; ++r) {
      emit("li r" + std::to_string(r) + ", " + random_integer().get_str());
      emit("set x" + std::to_string(r) + ", " + std::to_string(below(12)));
    }
    const Word prologue = length;
    while (length < 1500) {
      const Word word = random_instruction(length + 1);
      const bool writes = definition_of(word)->operands.starts_with("rd");
      const Word d = field::d.of(word);
      if (writes && unseen[d])
        emit(".word " + std::to_string(field::op.with(static_cast<Word>(Op::outi)) |
                                       field::a.with(d) | 0x10000U));
      unseen[d] = unseen[d] || writes;
      emit(".word " + std::to_string(word));
      if (below(20) == 0)
        emit("set x" + std::to_string(below(register_count)) + ", " + std::to_string(below(12)));
    }
    for (Word r = 0; r < register_count; ++r)
      emit("outi r" + std::to_string(r) + "\n outx x" + std::to_string(r));
    std::vector<Rational> inputs;
    while (inputs.size() < 200) inputs.emplace_back(below(12));

    // Those that only show a register carry an unused bit, and do not count.
    const Program program = Program::assemble(format, source + "halt");
    Simulator counter(format, [&](const Step& step) {
      if (!step.issued && step.address >= prologue && step.address < 1500 &&
          (step.instruction & 0x10000U) == 0)
        ++random_instructions;
    });
    Host host(format, counter);
    host.load(program);
    const Word limit = below(20) == 0 ? below(20000) : 0;
    host.run(inputs, limit);
    run(source + "halt", inputs, limit);
  }
}

TEST_P(Cosim, SingleInstructionsWithArbitraryBinaryInput) {
  const Wire wire(system);
  for (int i = 0; i < 3000 && !HasFailure(); ++i) {
    const Word word = below(50) == 0 ? below(1UL << 32U) : random_instruction(0);
    SCOPED_TRACE(disassemble(word));
    const auto op = static_cast<Op>(field::op.of(word));
    if (op == Op::inf || op == Op::ini || op == Op::inx) {
      // Raw words, which the host class would never send: out of range, or a tie.
      std::vector<Word> words(wire.words(op == Op::inf   ? Kind::fraction
                                         : op == Op::ini ? Kind::integer
                                                         : Kind::counter));
      const bool tie = op == Op::inf && below(2) == 0;
      const mp_bitcnt_t twos = mpz_scan1(system.fraction()->range().get_mpz_t(), 0);
      for (size_t w = 0; w < words.size(); ++w) {
        words[w] = op == Op::inx ? below(12) : below(1UL << 32U);
        if (tie && w >= wire.whole_words)
          words[w] = w == wire.whole_words ? (words[w] | 1U) << (31 - twos) : 0;
      }
      std::array<Word, 2> clocks{};
      for (Bus* bus : std::array<Bus*, 2>{&simulator, hardware.bus.get()}) {
        bus->write(port::issue, word);
        for (const Word value : words) {
          while (field::wants_input.of(bus->read(port::status)) == 0) continue;
          bus->write(port::input, value);
        }
        while (field::running.of(bus->read(port::status)) != 0) continue;
        clocks[bus == &simulator ? 0 : 1] = bus->read(port::clocks);
      }
      EXPECT_EQ(clocks[0], clocks[1]);
    } else {
      both([&](Host& host) { return host.issue(".word " + std::to_string(word)); });
    }
    const std::string d = std::to_string(field::d.of(word));
    both([&](Host& host) { return host.issue((i % 2 == 0 ? "outi r" : "outf r") + d); });
    const std::vector input{from_mpq(random_integer())};
    both([&](Host& host) { return host.issue("ini r" + d, input); });
  }
}

TEST_P(Cosim, WhatWasNeverWrittenReadsTheSameFromAnyPowerUp) {
  // Host::load would clear the registers, so only the code is written. It runs off its end.
  std::string source = "beq a\n fail 1\n a:\n";
  for (Word r = 0; r < register_count; ++r)
    source += "outi r" + std::to_string(r) + "\n outx x" + std::to_string(r) + "\n";
  source += "set x1, 4096\n set x2, 1\n dot r0, x0, x0, x1, x2\n outi r0\n ld r1, [77]\n outf r1";
  const Program program = Program::assemble(format, source);
  const std::vector<Word>& code = image_of(program).code;

  const auto observe = [&](Bus& bus, Word unwritten) {
    std::vector<Word> registers;
    for (const Word address :
         {port::status, port::clocks, port::limit, port::address, port::interrupts})
      registers.push_back(bus.read(address));
    for (Word i = 0; i < code.size(); ++i) bus.write(port::program + 4 * i, code[i]);
    const Outcome outcome = Host(format, bus).run();
    bus.write(port::start, unwritten);
    while (field::running.of(bus.read(port::status)) != 0) continue;
    for (const Word address : {port::status, port::clocks, port::address})
      registers.push_back(bus.read(address));
    return std::pair{registers, outcome};
  };

  // Some seeds start in the middle of a write, which reset must not let through.
  const int seeds = format.name() == "rez9" ? 5 : 300;
  for (int seed = 1; seed <= seeds && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Word unwritten = program_words - 1 - below(program_words - code.size());
    Simulator fresh(format);
    const auto expected = observe(fresh, unwritten);
    const auto found = observe(*power_up(seed).bus, unwritten);
    EXPECT_EQ(expected.second.status, Status::illegal_instruction);
    EXPECT_EQ(found.first, expected.first);
    EXPECT_TRUE(found.second == expected.second);
  }
}

TEST_P(Cosim, Faults) {
  for (const char* source :
       {"nop", "ld r0, [4096]", "st r0, [x0 - 1]", "jmp 4096", "ret", "a: call a", "a: jmp a",
        "fail 9", "set x1, 4090\n dot r0, x1, x0, x1, x0", "set x1, 999\n dot r0, x0, x0, x1, x1",
        "call fdiv"}) {
    EXPECT_NE(run(source, {}, 5000).status, Status::halted) << source;
  }
}

TEST_P(Cosim, InterruptStopAndRefusedAccesses) {
  const Word wait = field::op.with(static_cast<Word>(Op::inx));
  for (Bus* bus : std::array<Bus*, 2>{&simulator, hardware.bus.get()}) {
    EXPECT_THROW(bus->read(port::output), std::runtime_error);
    EXPECT_THROW(bus->write(port::input, 0), std::runtime_error);
    EXPECT_THROW(bus->read(0x100), std::runtime_error);
    bus->write(port::issue, wait);
    EXPECT_THROW(bus->write(port::program, 0), std::runtime_error);
    EXPECT_THROW(bus->write(port::start, 0), std::runtime_error);
    EXPECT_FALSE(hardware.interrupt());
    bus->write(port::stop, 0);
    const Word status = bus->read(port::status);
    EXPECT_EQ(field::ending.of(status), static_cast<Word>(Status::stopped));
    EXPECT_EQ(field::done.of(status), 1);
    EXPECT_EQ(hardware.interrupt(), bus != &simulator);
    bus->write(port::status, 0);
    EXPECT_FALSE(hardware.interrupt());
  }
}

TEST_P(Cosim, EachCauseInterruptsOnlyIfEnabled) {
  const auto issue = [](Bus& bus, Op op) {
    bus.write(port::issue, field::op.with(static_cast<Word>(op)));
  };
  for (Bus* bus : std::array<Bus*, 2>{&simulator, hardware.bus.get()}) {
    EXPECT_EQ(bus->read(port::interrupts), field::done.with(1));
    bus->write(port::interrupts, ~Word{0});
    EXPECT_EQ(bus->read(port::interrupts), 0b1110);
    for (Word enabled = 0; enabled < 16; enabled += 2) {
      SCOPED_TRACE(enabled);
      const auto expect_causes = [&](Word causes) {
        EXPECT_EQ(bus->read(port::interrupts), enabled);
        EXPECT_EQ(bus->read(port::status) & interrupt_sources, causes);
        if (bus == &simulator) return;
        EXPECT_EQ(hardware.interrupt(), (causes & enabled) != 0);
      };
      bus->write(port::interrupts, enabled);
      issue(*bus, Op::inx);
      expect_causes(field::wants_input.with(1));
      bus->write(port::input, 7);
      expect_causes(field::done.with(1));
      issue(*bus, Op::outx);
      expect_causes(field::has_output.with(1) | field::done.with(1));
      bus->write(port::status, 0);
      expect_causes(field::has_output.with(1));
      bus->read(port::output);
      expect_causes(0);
    }
  }
}

TEST_P(Cosim, AHostNeedsNoPollingWithEveryInterruptEnabled) {
  const std::string source = "a: ini r0\n mac r1, r0, r0\n outi r1\n inx x1\n loop x1, a\n halt";
  const std::vector<Rational> inputs{3, 2, -4, 2, 12, 1};
  const Outcome expected = run(source, inputs);

  // Sleeps before each read of the status, on accesses that only drive the clock.
  struct Sleeper : Bus {
    explicit Sleeper(const Hardware& hardware) : core(hardware) {}
    Word read(Word address) override {
      if (address != port::status) return core.bus->read(address);
      for (int i = 0; !core.interrupt(); ++i) {
        if (i == 1000) throw std::runtime_error("no interrupt came");
        core.bus->read(port::version);
      }
      const Word status = core.bus->read(address);
      EXPECT_NE(status & interrupt_sources, 0);
      return status;
    }
    void write(Word address, Word value) override { core.bus->write(address, value); }
    const Hardware& core;
  } sleeper(hardware);
  sleeper.write(port::interrupts, interrupt_sources);
  Host host(format, sleeper);
  host.load(Program::assemble(format, source));
  EXPECT_TRUE(host.run(inputs) == expected);
  EXPECT_FALSE(hardware.interrupt());
}

INSTANTIATE_TEST_SUITE_P(Formats, Cosim, testing::Values("rez9", SUNZI_TINY_FORMAT));

}  // namespace
}  // namespace sunzi::test
