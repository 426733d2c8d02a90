#include "rpu/machine.hpp"

#include <algorithm>
#include <bit>

#include "convert/exact.hpp"
#include "convert/integers.hpp"
#include "format/facts.hpp"
#include "format/modular.hpp"

namespace sunzi::rpu::detail {
namespace {

using std::size_t;
using sunzi::detail::bit_length;
using sunzi::detail::ceil_div;

/// For X·2^shift/divisor + bias, modulo 2^bits. The sum is off by less than p·2^Q + 1.
Machine::Places places_for(const Machine& machine, size_t shift, const mpz_class& divisor,
                           const mpz_class& bias) {
  const auto scaled = [&](const mpz_class& x, const mpz_class& added) {
    mpz_class value = (x << shift) / divisor + added;
    mpz_fdiv_r_2exp(value.get_mpz_t(), value.get_mpz_t(), machine.sum_bits);
    return value;
  };
  Machine::Places places{scaled(-(machine.system->all()->range() / 2), bias), {}};
  mpz_class w = 1;
  for (const int m : machine.moduli) {
    places.place.push_back(scaled(w, 0));
    w *= m;
  }
  return places;
}

}  // namespace

Wire::Wire(const sunzi::detail::System& system)
    : integer_words(ceil_div(bit_length(system.all()->range()), 32)),
      whole_words(ceil_div(bit_length(system.whole()->range()), 32)),
      fraction_words(ceil_div(bit_length(system.fraction()->range()) + 1, 32)),
      fingerprint(static_cast<Word>(system.fraction_digits())) {
  for (const int m : system.all()->list())
    fingerprint = (fingerprint * 16777619U) ^ static_cast<Word>(m);
}

size_t Wire::words(Kind kind) const {
  return kind == Kind::counter   ? 1
         : kind == Kind::integer ? integer_words
                                 : whole_words + fraction_words;
}

mpz_class from_words(std::span<const Word> words) {
  mpz_class x = words.front() >> 31U != 0 ? -1 : 0;
  for (const Word word : words) x = (x << 32) + word;
  return x;
}

std::vector<Word> to_words(const mpz_class& x, size_t count) {
  std::vector<Word> words;
  while (count-- > 0)
    words.push_back(static_cast<Word>(mpz_class((x >> (32 * count)) & 0xFFFFFFFFU).get_ui()));
  return words;
}

mpz_class integer_of(const sunzi::detail::SystemPtr& system, std::span<const int> digits) {
  sunzi::detail::Residues x(system, 1, system->all()->bits());
  for (size_t i = 0; i < digits.size(); ++i)
    x.data()[i] = sunzi::detail::centred(digits[i], system->all()->list()[i]);
  mpz_class value;
  reverse_integers(x, [&](size_t, mpz_class& found) { value.swap(found); });
  return value;
}

Digits Machine::digits_of(const mpz_class& x) const {
  Digits digits;
  for (const int m : moduli)
    digits.push_back(static_cast<int>(mpz_fdiv_ui(x.get_mpz_t(), static_cast<unsigned long>(m))));
  return digits;
}

Machine::Machine(const sunzi::detail::SystemPtr& format)
    : system(format),
      moduli(format->all()->list()),
      p(moduli.size()),
      f(format->fraction_digits()),
      digit_bits(sunzi::detail::Facts(*format).digit_bits),
      chunk_bits(std::bit_floor(digit_bits)),
      wire(*format),
      weight(p),
      offset(digits_of(format->all()->range() / 2)),
      peel(p, Digits(p)),
      gather(p, Digits(p)),
      gather_start(digits_of(-(format->whole()->range() / 2))),
      threshold(p),
      rounds_up(format->whole()->even()),
      has_ties(format->fraction()->even()),
      even_digit(
          static_cast<size_t>(std::ranges::find_if(moduli, [](int m) { return m % 2 == 0; }) -
                              moduli.begin()) %
          p) {
  for (size_t j = 0; j < p; ++j) {
    const int m = moduli[j];
    int w = 1;
    for (size_t i = 0; i < j; ++i) w = w * moduli[i] % m;
    weight[j] = sunzi::detail::inverse_modulo(w, m);
    offset[j] = offset[j] * weight[j] % m;
    w = m - weight[j];
    for (size_t i = 0; i < j; w = w * moduli[i++] % m) peel[i][j] = w;
    w = 1;
    for (size_t i = f; i < p; w = w * moduli[i++] % m) gather[i][j] = w;
  }

  const mpz_class& scale = format->fraction()->range();
  mpz_class half = rounds_up ? mpz_class(scale / 2) : 0;
  for (size_t i = 0; i < f; half /= moduli[i++])
    threshold[i] = static_cast<int>(mpz_class(half % moduli[i]).get_si());

  // A binary fraction is at least 1/(2F) of a unit from a tie, and the guard bits keep the error of
  // the places below that.
  const size_t guard_bits = bit_length(scale) + digit_bits + std::bit_width(p) + 2;
  sum_bits = 32 * wire.words(Kind::fraction) + guard_bits;
  integer_places = places_for(*this, sum_bits - 32 * wire.integer_words, 1, 0);
  fraction_places = places_for(*this, 32 * wire.fraction_words + guard_bits, scale,
                               mpz_class(1) << (guard_bits - 1));
}

}  // namespace sunzi::rpu::detail
