#include "study/rig.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "convert/exact.hpp"
#include "format/modular.hpp"
#include "format/system.hpp"
#include "sunzi/gmp.hpp"

namespace sunzi::study {
namespace {

Format natural_format(std::size_t q, Split split) {
  const Format whole = Format::parse(fmt::format("natural:{}", q));
  const mpz_class most = [&] {
    const mpz_class& range = detail::Access::system(whole)->all()->range();
    mpz_class root = sqrt(range / 64);
    if (split == Split::even) mpz_root(root.get_mpz_t(), range.get_mpz_t(), 3);
    return root;
  }();
  std::size_t f = 0;
  for (mpz_class next = whole.moduli()[0]; next <= most; next *= whole.moduli()[f]) ++f;
  return Format::parse(fmt::format("natural:{}/{}", q, f));
}

}  // namespace

Rig::Rig(std::size_t q, Split split, std::uint32_t seed)
    : format(natural_format(q, split)),
      figures(format.moduli()),
      range(detail::Access::system(format)->all()->range()),
      scale(detail::Access::system(format)->fraction()->range()),
      word_bits(detail::log2_of(range / scale)),
      random(seed),
      simulator(format),
      bus(simulator),
      host(format, bus) {}

mpq_class Rig::nearest(const mpq_class& x) const {
  return mpq_class(detail::rounded_quotient(x.get_num() * scale, x.get_den())) / scale;
}

rpu::Outcome Rig::run(std::span<const Rational> inputs) {
  bus.clocks = 0;
  rpu::Outcome outcome = host.run(inputs);
  waits = bus.clocks;
  if (outcome.status != rpu::Status::halted)
    throw std::logic_error(fmt::format("a program did not reach its end in {}", format.name()));
  outcome.clocks -= host.issue("halt").clocks;
  return outcome;
}

void Rig::expect(const rpu::Outcome& outcome, const std::vector<mpq_class>& values,
                 std::string_view what) const {
  const auto value_of = [](const rpu::Output& output) { return to_mpq(output.value); };
  if (!std::ranges::equal(outcome.outputs, values, {}, value_of))
    throw std::logic_error(fmt::format("the simulator's {} is wrong in {}", what, format.name()));
}

}  // namespace sunzi::study
