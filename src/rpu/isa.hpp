// The instruction set and the host's registers. These tables feed the assembler, the disassembler,
// the simulator, the Verilog constants, the reference page and the random programs of the tests.
// Numbers in them are permanent.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "sunzi/rpu.hpp"

namespace sunzi::rpu::detail {

using Word = std::uint32_t;

/// Hosts refuse any other version, so a new register at a free address does not raise it.
inline constexpr Word core_version = 1;
inline constexpr Word register_count = 16;  // residue registers, and counters
inline constexpr Word program_words = 4096;
inline constexpr Word data_words = 4096;
inline constexpr Word stack_depth = 16;

// X(name, opcode, operands, effect). An operand names its field and its kind: r for a residue
// register and x for a counter; n is a number, `to` a label, and [m] is [xa + n].
// clang-format off
#define SUNZI_RPU_INSTRUCTIONS(X) \
  X(halt,  1, "",               "stop") \
  X(fail,  2, "n",              "stop with the error code n, from 0 to 255") \
  X(nop,   3, "",               "nothing") \
  X(clr,   4, "rd",             "rd = 0") \
  X(mov,   5, "rd ra",          "rd = ra") \
  X(neg,   6, "rd ra",          "rd = −ra") \
  X(add,   7, "rd ra rb",       "rd = ra + rb") \
  X(sub,   8, "rd ra rb",       "rd = ra − rb") \
  X(mul,   9, "rd ra rb",       "rd = ra·rb as integers: an integer, a fraction or a product sum") \
  X(mac,  10, "rd ra rb",       "rd = rd + ra·rb") \
  X(msub, 11, "rd ra rb",       "rd = rd − ra·rb") \
  X(norm, 12, "rd ra",          "rd = ra/F, to nearest, ties to even") \
  X(fmul, 13, "rd ra rb",       "rd = ra·rb/F, to nearest, ties to even") \
  X(cmp,  14, "ra rb",          "compare, for the branches") \
  X(cmpu, 15, "ra rb",          "compare as numbers in [0, M)") \
  X(ld,   16, "rd [m]",         "rd = data[xa + n]") \
  X(st,   17, "rd [m]",         "data[xa + n] = rd") \
  X(dot,  18, "rd xa xb xc xe", "rd = Σ data[xa + i]·data[xb + i·xe] over i < xc, not normalised") \
  X(set,  19, "xd n",           "xd = n") \
  X(addi, 20, "xd xa n",        "xd = xa + n") \
  X(addx, 21, "xd xa xb",       "xd = xa + xb") \
  X(subx, 22, "xd xa xb",       "xd = xa − xb") \
  X(loop, 23, "xd to",          "xd = xd − 1, and jump unless that is 0") \
  X(bz,   24, "xd to",          "jump if xd is 0") \
  X(jmp,  25, "to",             "jump") \
  X(beq,  26, "to",             "jump if the last comparison had ra = rb") \
  X(bne,  27, "to",             "jump if ra ≠ rb") \
  X(blt,  28, "to",             "jump if ra < rb") \
  X(ble,  29, "to",             "jump if ra ≤ rb") \
  X(bgt,  30, "to",             "jump if ra > rb") \
  X(bge,  31, "to",             "jump if ra ≥ rb") \
  X(call, 32, "to",             "push the next address, and jump") \
  X(ret,  33, "",               "pop an address, and jump") \
  X(ini,  34, "rd",             "convert an integer from the host") \
  X(inf,  35, "rd",             "convert a fraction from the host, to nearest, ties to even") \
  X(inx,  36, "xd",             "read a counter from the host") \
  X(outi, 37, "ra",             "convert an integer for the host") \
  X(outf, 38, "ra",             "convert a fraction for the host, to nearest") \
  X(outx, 39, "xd",             "write a counter to the host")
// clang-format on

#define SUNZI_RPU_OPCODE(name, code, operands, effect) name = (code),
enum class Op : Word { SUNZI_RPU_INSTRUCTIONS(SUNZI_RPU_OPCODE) };
#undef SUNZI_RPU_OPCODE

struct Definition {
  Op op;
  std::string_view mnemonic;
  std::string_view operands;
  std::string_view effect;
};

#define SUNZI_RPU_DEFINITION(name, code, operands, effect) \
  Definition{Op::name, #name, operands, effect},
inline constexpr std::array instructions{SUNZI_RPU_INSTRUCTIONS(SUNZI_RPU_DEFINITION)};
#undef SUNZI_RPU_DEFINITION

/// Bits of an instruction word, or of the status register.
struct Field {
  std::string_view name;
  unsigned first;
  unsigned width;

  [[nodiscard]] constexpr Word of(Word word) const { return word >> first & ((1U << width) - 1); }
  [[nodiscard]] constexpr Word with(Word value) const {
    return (value & ((1U << width) - 1)) << first;
  }
};

namespace field {
inline constexpr Field op{"op", 26, 6}, d{"d", 22, 4}, a{"a", 18, 4}, n{"n", 0, 16};
inline constexpr Field b{"b", 0, 4}, c{"c", 4, 4}, e{"e", 8, 4};  // in place of n
inline constexpr std::array instruction{op, d, a, n, b, c, e};

inline constexpr Field running{"running", 0, 1}, wants_input{"wants_input", 1, 1},
    has_output{"has_output", 2, 1}, done{"done", 3, 1}, input_kind{"input_kind", 4, 2},
    output_kind{"output_kind", 6, 2}, ending{"ending", 8, 3}, code{"code", 16, 8};
inline constexpr std::array status{running,    wants_input, has_output, done,
                                   input_kind, output_kind, ending,     code};
}  // namespace field

template <class T>
using Named = std::pair<std::string_view, T>;

inline constexpr auto kinds = std::to_array<Named<Kind>>(
    {{"integer", Kind::integer}, {"fraction", Kind::fraction}, {"counter", Kind::counter}});

inline constexpr auto endings =
    std::to_array<Named<Status>>({{"halted", Status::halted},
                                  {"failed", Status::failed},
                                  {"illegal_instruction", Status::illegal_instruction},
                                  {"illegal_address", Status::illegal_address},
                                  {"stack_error", Status::stack_error},
                                  {"clock_limit", Status::clock_limit},
                                  {"stopped", Status::stopped}});

/// Byte addresses on the host port.
namespace port {
inline constexpr Word version = 0x00, format = 0x04, start = 0x08, issue = 0x0C, status = 0x10,
                      input = 0x14, output = 0x18, clocks = 0x1C, limit = 0x20, address = 0x24,
                      stop = 0x28, interrupts = 0x2C, program = 0x4000;
inline constexpr auto all = std::to_array<Named<Word>>({{"version", version},
                                                        {"format", format},
                                                        {"start", start},
                                                        {"issue", issue},
                                                        {"status", status},
                                                        {"input", input},
                                                        {"output", output},
                                                        {"clocks", clocks},
                                                        {"limit", limit},
                                                        {"address", address},
                                                        {"stop", stop},
                                                        {"interrupts", interrupts},
                                                        {"program", program}});
}  // namespace port

/// port::interrupts is a mask of status bits, and irq is high while any of those is set.
inline constexpr Word interrupt_sources =
    field::wants_input.with(1) | field::has_output.with(1) | field::done.with(1);
inline constexpr Word interrupts_at_reset = field::done.with(1);

/// Null for an illegal instruction.
constexpr const Definition* definition_of(Word word) {
  const Word index = field::op.of(word) - 1;
  return index < instructions.size() ? &instructions[index] : nullptr;
}

static_assert(
    [] {
      Word code = 0;
      for (const Definition& d : instructions) {
        if (static_cast<Word>(d.op) != ++code) return false;
      }
      return true;
    }(),
    "opcodes count from 1");

/// The field that holds an operand such as "rd" or "xb".
constexpr Field field_of(std::string_view operand) {
  for (const Field f : field::instruction) {
    if (operand.size() == 2 && f.name == operand.substr(1)) return f;
  }
  return field::n;
}

}  // namespace sunzi::rpu::detail
