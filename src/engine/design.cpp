#include "engine/design.hpp"

#include <bit>

#include "convert/exact.hpp"
#include "format/modular.hpp"
#include "support/parallel.hpp"

namespace sunzi::rpu::detail {
namespace {

using std::size_t;
using sunzi::detail::bit_length;
using sunzi::detail::ceil_div;

int remainder_by(const mpz_class& x, int modulus) {
  return static_cast<int>(mpz_fdiv_ui(x.get_mpz_t(), static_cast<unsigned long>(modulus)));
}

/// With the largest primes that make M·G > |S| + M/2. They never run out: all of the small primes
/// have 47,000 bits, and the largest sum has under 33,000.
Digits with_guards(Digits moduli, const mpz_class& range, const mpz_class& largest_sum) {
  const std::span<const int> primes = sunzi::detail::small_primes();
  mpz_class all = range;
  for (auto prime = primes.rbegin(); all <= largest_sum + range / 2; ++prime) {
    if (remainder_by(range, *prime) == 0) continue;
    moduli.push_back(*prime);
    all *= *prime;
  }
  return moduli;
}

int limb_in(const mpz_class& x, size_t limb) { return remainder_by(x >> (16 * limb), 1 << 16); }

}  // namespace

EngineDesign::EngineDesign(const sunzi::detail::SystemPtr& format, EngineOptions options)
    : machine(format),
      lanes(options.lanes),
      terms(std::bit_ceil(std::max<size_t>(options.terms, 2))),
      depth(4 * terms) {
  const mpz_class& range = format->all()->range();
  const mpz_class& scale = format->fraction()->range();
  const mpz_class largest_result = format->whole()->range() / 2 + 1;
  result_words = ceil_div(bit_length(largest_result) + 1, 32);
  const size_t enough = std::max(bit_length(largest_result), bit_length(scale)) + 1;
  operand_words = ceil_div(std::min(options.operand_bits > 0 ? options.operand_bits : enough,
                                    EngineOptions::most_operand_bits),
                           32);
  moduli = with_guards(machine.moduli, range, mpz_class(terms) << (64 * operand_words - 2));
  const size_t count = moduli.size();
  digit_bits = std::bit_width(static_cast<size_t>(std::ranges::max(moduli) - 1));
  fingerprint = machine.wire.fingerprint;
  for (const size_t size : {operand_words, lanes, terms})
    fingerprint = (fingerprint * 16777619U) ^ static_cast<Word>(size);

  places.assign(2 * result_words, Digits(count));
  mpz_class w = 1;
  for (size_t i = 0; i < count; w *= moduli[i++]) {
    const int m = moduli[i];
    mpz_class inverse;
    mpz_invert(inverse.get_mpz_t(), w.get_mpz_t(), mpz_class(m).get_mpz_t());
    for (const size_t side : {0U, 1U}) {
      Digits& row = weights.at(side).emplace_back(1, side == 0 ? 1 : remainder_by(inverse, m));
      while (row.size() < 2 * operand_words)
        row.push_back(static_cast<int>((long{row.back()} << 16) % m));
      starts.at(side).push_back(remainder_by(-(long{row.back()} << 15), m));
    }
    offset.push_back(remainder_by(range / 2 * inverse, m));
    Digits& row = peel.emplace_back();
    for (int factor = remainder_by(-inverse, m); row.size() < i;
         factor = factor * moduli[row.size() - 1] % m)
      row.push_back(factor);
    if (i < machine.f || i >= machine.p) continue;
    const mpz_class place = w / scale;
    for (size_t l = 0; l < places.size(); ++l) places[l][i] = limb_in(place, l);
  }
  for (size_t l = 0; l < places.size(); ++l)
    result_start.push_back(limb_in(-(largest_result - 1), l));

  // A reduction has a leaf for the bits below the modulus, and one for each four others.
  const size_t high_bits = 1 + std::max(16 + std::bit_width(2 * operand_words),
                                        digit_bits + std::bit_width(terms + count));
  levels = high_bits <= 28 ? 3 : 4;
  slice_clocks = levels + 5;
  frame_clocks = std::max({count, 2 * result_words, size_t{8}});
  latency = count * slice_clocks + count + 6;
  // When a group starts, the frames of the one before may not have.
  const size_t unseen = 2 * lanes + 1;
  queue_words = std::bit_ceil(result_words * (unseen + latency / frame_clocks + 2) + 1);
  owed_words = queue_words - 1 - result_words * unseen;
}

}  // namespace sunzi::rpu::detail
