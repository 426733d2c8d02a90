#include "rpu/clocks.hpp"

#include <fmt/core.h>

#include <random>

#include "convert/integers.hpp"
#include "convert/rational.hpp"
#include "format/modular.hpp"
#include "format/system.hpp"
#include "rpu/image.hpp"

namespace sunzi::rpu::detail {
namespace {

/// Times a routine, and remembers its slowest call.
class Stopwatch {
 public:
  Stopwatch(const Format& format, std::string_view routine)
      : range_(sunzi::detail::Access::system(format)->all()->range()),
        simulator_(format),
        host_(format, simulator_) {
    host_.load(Program::assemble(format, fmt::format("call {}\nhalt", routine)));
  }

  /// Operands are cut to the range. A call that fails has no clocks.
  RoutineCall time(const mpz_class& a, const mpz_class& b) {
    RoutineCall call{put("ini r0", a), put("ini r1", b)};
    if (const Outcome outcome = host_.run(); outcome.status == Status::halted)
      call.clocks = outcome.clocks - 1;  // the halt
    if (call.clocks > worst_.clocks) worst_ = call;
    return call;
  }

  [[nodiscard]] RoutineCall worst() const { return worst_; }

 private:
  mpz_class put(std::string_view instruction, const mpz_class& wanted) {
    mpz_class x = std::clamp<mpz_class>(wanted, -(range_ / 2), (range_ - 1) / 2);
    const Rational input = sunzi::detail::rational_of({x, {}, 0});
    host_.issue(instruction, {&input, 1});
    return x;
  }

  mpz_class range_;
  Simulator simulator_;
  Host host_;
  RoutineCall worst_;
};

}  // namespace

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

RoutineClocks routine_clocks(const Format& format, std::string_view routine) {
  const sunzi::detail::System& system = *sunzi::detail::Access::system(format);
  const mpz_class& m = system.all()->range();
  const mpz_class& f = system.fraction()->range();
  const std::size_t bits = sunzi::detail::bit_length(m);
  const bool fractions = routine.starts_with('f');
  const bool divides = routine.ends_with("div");
  Stopwatch watch(format, routine);
  const RoutineCall usual =
      fractions ? watch.time((7 * f + 5) / 10, (9 * f + 5) / 10) : watch.time(m / 3, sqrt(m / 2));

  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the figures must repeat
  const auto near = [&](const mpz_class& x) -> mpz_class {
    return x * (256 + random() % 1024) / 768 + (x < 0 ? -1 : 1);
  };
  constexpr std::size_t grid = 12;
  const auto size = [&](std::size_t i) -> mpz_class { return mpz_class(1) << (bits * i / grid); };
  for (std::size_t i = 0; i <= grid; ++i) {
    if (!divides) {
      // The first guess is furthest from the root of a power of four.
      watch.time(near(size(i)), 1);
      watch.time(mpz_class(1) << ((bits - 2) * i / grid / 2 * 2), 1);
      continue;
    }
    for (std::size_t j = 0; j <= grid; ++j) watch.time(-near(size(i)), near(size(j)));
    // The largest quotient of this dividend, and a tie.
    watch.time(-size(i), fractions ? mpz_class(3 * size(i) * f / m + 1) : 1);
    watch.time(1 - size(i), 2 * f);
  }
  for (std::size_t tries = divides ? 128 : 24; tries > 0; --tries) {
    const RoutineCall from = watch.worst();
    const auto moved = [&](const mpz_class& x) {
      const std::size_t shift = random() % (bits / grid + 1) * (random() % 2);
      return near(random() % 2 == 0 ? mpz_class(x << shift) : mpz_class(x >> shift));
    };
    const mpz_class a = moved(from.a);
    watch.time(a, moved(from.b));
  }
  return {usual, watch.worst()};
}

}  // namespace sunzi::rpu::detail
