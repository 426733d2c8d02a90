#include "study/contenders.hpp"

#include <fmt/core.h>

#include <cmath>

#include "convert/exact.hpp"
#include "format/facts.hpp"
#include "sunzi/gmp.hpp"
#include "sunzi/operators.hpp"

namespace sunzi::study {
namespace {

mpq_class shifted(const mpq_class& x, long bits) {
  const auto count = static_cast<mp_bitcnt_t>(std::abs(bits));
  return bits < 0 ? mpq_class(x >> count) : mpq_class(x << count);
}

/// The e with 2^(e − 1) ≤ |x| < 2^e; any for 0.
long exponent_of(const mpq_class& x) {
  const long guess = static_cast<long>(detail::bit_length(x.get_num())) -
                     static_cast<long>(detail::bit_length(x.get_den()));
  return abs(shifted(x, -guess)) < 1 ? guess : guess + 1;
}

}  // namespace

void InResidues::Sum::add(const Fixed& a, const Fixed& b) {
  if (how_->rounding == Rounding::each) {
    rounded_ += a * b;
  } else {
    exact_.add(a, b);
  }
}

Fixed InResidues::Sum::result() const {
  return how_->rounding == Rounding::each ? rounded_ : exact_.result();
}

Fixed InResidues::stored(const mpq_class& x) const { return {format, from_mpq(x)}; }

mpq_class InResidues::value_of(const Fixed& x) { return to_mpq(x.to_rational()); }

void InBinary::Sum::add(const mpq_class& a, const mpq_class& b) {
  sum_ += a * b;
  if (how_->rounding == Rounding::each) sum_ = how_->stored(sum_);
}

mpq_class InBinary::stored(const mpq_class& x) const {
  const long places = kind == Kind::fixed ? bits : bits - exponent_of(x);
  const mpq_class units = shifted(x, places);
  return shifted(detail::rounded_quotient(units.get_num(), units.get_den()), -places);
}

std::string description_of(const Contender& contender) {
  const Rounding rounding =
      std::visit([](const auto& how) { return how.rounding; }, contender.arithmetic);
  const char* const when = rounding == Rounding::once ? "rounding once" : "rounding each";
  const auto* const binary = std::get_if<InBinary>(&contender.arithmetic);
  if (binary == nullptr) return fmt::format("residues, {}", when);
  return fmt::format("binary {}, {} bits, {}",
                     binary->kind == InBinary::Kind::fixed ? "fixed" : "float", binary->bits, when);
}

long resolution_bits(const Format& format) {
  return std::lround(detail::Access::system(format)->fraction()->bits());
}

long storage_bits(const Format& format) {
  const detail::System& system = *detail::Access::system(format);
  return static_cast<long>(system.digits() * detail::Facts(system).digit_bits);
}

std::vector<Contender> contenders_for(const Format& format) {
  const detail::System& system = *detail::Access::system(format);
  const long bits = resolution_bits(format);
  const long storage = storage_bits(format);
  // A word of the same storage holds the same products, whose sign and whole part span W/F. A
  // floating one gives an eighth to its exponent, up to the 15 bits of IEEE's binary128.
  const auto whole = static_cast<long>(
      std::ceil(std::max(1.0, system.whole()->bits() - system.fraction()->bits())));
  const long exponent = std::min(15L, storage / 8);
  constexpr auto fixed = InBinary::Kind::fixed;
  constexpr auto floating = InBinary::Kind::floating;
  return {{"residues once", InResidues{format, Rounding::once}},
          {"residues each", InResidues{format, Rounding::each}},
          {"fixed once", InBinary{fixed, bits, Rounding::once}},
          {"fixed each", InBinary{fixed, bits, Rounding::each}},
          {"float once", InBinary{floating, bits, Rounding::once}},
          {"float each", InBinary{floating, bits, Rounding::each}},
          {"wide fixed each", InBinary{fixed, storage - whole, Rounding::each}, true},
          {"wide float each", InBinary{floating, storage - exponent, Rounding::each}, true}};
}

}  // namespace sunzi::study
