#include "convert/integers.hpp"

#include <cstring>
#include <mutex>

#include "alu/blocks.hpp"
#include "alu/extend.hpp"
#include "convert/exact.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
static_assert(GMP_NUMB_BITS == 64, "the converters read and write 64-bit words");

static_assert(std::endian::native == std::endian::little);

/// Writes x = Σ limb[l]·2^(16·l), with signed limbs, as one word more than x has. Adding 2^15 to
/// every limb with carry, and taking it away again without, makes them signed.
void write_limbs(mpz_srcptr x, Digit* limb) {
  constexpr Word halves = 0x8000'8000'8000'8000;
  const Word negative = mpz_sgn(x) < 0 ? 1 : 0;
  Word carry = negative;  // two's complement
  for (size_t w = 0; w <= mpz_size(x); ++w) {
    const Word word = mpz_getlimbn(x, static_cast<mp_size_t>(w)) ^ -negative;
    const Word sum = word + (halves + carry);
    carry = sum < word ? 1 : 0;
    const Word four = sum ^ halves;
    std::memcpy(limb + 4 * w, &four, sizeof four);
  }
}

/// Converts one block, and returns the bits of its largest value.
template <class Source>
size_t forward_block(const System& system, const Source& source, size_t start, Planes out) {
  const Base& base = *system.all();
  const auto surely_fit = static_cast<size_t>(std::max(base.bits() - 2, 0.0));
  mpz_class spare;
  size_t bits = 0;
  const auto value = [&](size_t e) {
    const mpz_class& x = source(start + e, spare);
    const size_t length = bit_length(x);
    if (length > surely_fit && !base.holds(x)) throw_overflow(system, "a value");
    bits = std::max(bits, length);
    return x.get_mpz_t();
  };
  if (out.single()) {  // its lanes run along the moduli
    const Scratch limbs(4 * base.words(Radix::two) + 4, out);
    write_limbs(value(0), limbs.planes().data);
    base.limb_powers(Radix::two).apply(limbs, round_up((bits + 1) / 16 + 1, 2), out);
    return bits;
  }
  const auto stage = [&](size_t first, size_t count, Staged to) {
    for (size_t e = 0; e < count; ++e) {
      const mpz_srcptr x = value(first + e);
      const mp_limb_t* const words = x->_mp_d;
      to.signs[e] = x->_mp_size < 0 ? -1 : 0;
      for (size_t w = 0, size = mpz_size(x); w < size; ++w) to.words[w * max_lanes + e] = words[w];
    }
    return bits;
  };
  return forward_words(base, Radix::two, bit_length(base.range()) - 1, std::cref(stage), out);
}

template <class Source>
Residues forward_all(const SystemPtr& system, size_t count, const Source& source) {
  Residues x(system, count, zero_bound);
  std::mutex mutex;
  size_t bits = 0;
  for_blocks(count, system->digits(), table_work(system->digits()),
             [&](size_t first, size_t length) {
               expect_next_block(planes(x), system->digits(), first, length);
               const size_t block =
                   forward_block(*system, source, first, planes(x).entries(first, length));
               const std::lock_guard lock(mutex);
               bits = std::max(bits, block);
             });
  if (bits > 0) x.set_bound(static_cast<double>(bits));
  return x;
}

/// Sets x to entry e, by writing `count` words, which are no fewer than it has.
[[gnu::always_inline]] inline void set_words(mpz_ptr x, const Converted& from, size_t e,
                                             size_t count) {
  if (static_cast<size_t>(x->_mp_alloc) < count) mpz_limbs_write(x, static_cast<mp_size_t>(count));
  x->_mp_size = static_cast<int>(from.sizes[e]);
  const std::int64_t* word = from.words + e;
  const size_t stride = from.stride;
#pragma GCC unroll 4
  for (mp_limb_t& limb : std::span(x->_mp_d, count)) {
    limb = static_cast<mp_limb_t>(*word);
    word += stride;
  }
}

/// Calls take(start, entries), where the entries count from `start`.
template <class Take>
void for_reverse_blocks(const Residues& x, const Take& take) {
  const Support support(x);
  const size_t digits = support.base->size();
  for_blocks(x.count(), digits, 2 * table_work(digits), [&](size_t first, size_t length) {
    expect_next_block(support.digits, digits, first, length);
    reverse_words(*support.base, Radix::two, support.digits.entries(first, length), {},
                  [&take, first](const Converted& from) { take(first, from); });
  });
}

}  // namespace

Residues forward_integers(const SystemPtr& system, size_t count, const IntegerSource& source) {
  return forward_all(system, count, source);
}

Residues forward_integers(const SystemPtr& system, std::span<const mpz_class> values) {
  return forward_all(system, values.size(), [&](size_t e, mpz_class&) -> const mpz_class& {
    prefetch_words(values, e);
    return values[e];
  });
}

Residues forward_integer(const SystemPtr& system, const mpz_class& value) {
  return forward_integers(system, {&value, 1});
}

void set_integers(const Converted& from, std::span<mpz_class> out) {
  size_t most = 0;
  for (size_t e = 0; e < from.count; ++e) most = std::max(most, from.size(e));
  for (size_t e = 0; e < from.count; ++e) {
    prefetch_words(out, from.first + e);
    prefetch_words(out, from.first + e, most);
    // Entries of like length all get the words of the longest, so that no branch depends on one.
    const size_t size = from.size(e);
    set_words(out[from.first + e].get_mpz_t(), from, e, size + 1 >= most && size > 0 ? most : size);
  }
}

void reverse_integers(const Residues& x, std::span<mpz_class> out) {
  for_reverse_blocks(
      x, [&](size_t start, const Converted& from) { set_integers(from, out.subspan(start)); });
}

void reverse_integers(const Residues& x, const IntegerSink& sink) {
  for_reverse_blocks(x, [&](size_t start, const Converted& from) {
    mpz_class value;
    for (size_t e = 0; e < from.count; ++e) {
      set_words(value.get_mpz_t(), from, e, from.size(e));
      sink(start + from.first + e, value);
    }
  });
}

}  // namespace sunzi::detail
