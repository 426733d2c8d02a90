#include "rpu/clocks.hpp"

#include <fmt/core.h>

#include "convert/rational.hpp"
#include "format/system.hpp"
#include "rpu/image.hpp"

namespace sunzi::rpu::detail {

std::vector<std::pair<std::string_view, std::uint32_t>> worst_clocks(const Format& format) {
  const mpz_class& range = sunzi::detail::Access::system(format)->all()->range();
  const std::array ends{sunzi::detail::rational_of({-(range / 2), {}, 0}),
                        sunzi::detail::rational_of({(range - 1) / 2, {}, 0})};
  const std::array<Rational, 1> zero{};
  Simulator simulator(format);
  Host host(format, simulator);
  host.issue(fmt::format("set x1, {}", data_words));

  std::vector<std::pair<std::string_view, std::uint32_t>> clocks;
  clocks.reserve(instructions.size());
  for (const Definition& definition : instructions) clocks.emplace_back(definition.mnemonic, 0);
  for (const auto& [a, b] :
       {std::pair(0U, 1U), std::pair(1U, 0U), std::pair(0U, 0U)}) {  // <, > and =
    host.issue("ini r0", {&ends[a], 1});
    host.issue("ini r1", {&ends[b], 1});
    for (std::size_t i = 0; i < instructions.size(); ++i) {
      // In the table's order, cmpu sets the flags for the branches, and call the stack for ret.
      const Definition& definition = instructions[i];
      Word word = field::op.with(static_cast<Word>(definition.op));
      for (const std::string_view operand : operands_of(definition)) {
        word |= field_of(operand).with(operand == "rd"                      ? 2
                                       : operand == "rb" || operand == "xc" ? 1
                                                                            : 0);
      }
      clocks[i].second = std::max(clocks[i].second, host.issue(disassemble(word), zero).clocks);
    }
  }
  return clocks;
}

}  // namespace sunzi::rpu::detail
