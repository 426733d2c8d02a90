#include "convert/integers.hpp"

#include <cstring>
#include <mutex>

#include "alu/blocks.hpp"
#include "alu/extend.hpp"
#include "convert/exact.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
static_assert(GMP_NUMB_BITS == 64, "the converters read and write 64-bit words");

static_assert(std::endian::native == std::endian::little);

/// Writes x = Σ limb[l]·2^(16·l), with signed limbs, as `words` words, which are more than x has.
/// Adding 2^15 to every limb with carry, and taking it away again without, makes them signed.
[[gnu::always_inline]] inline void write_limbs(mpz_srcptr x, size_t words, Digit* limb) {
  constexpr std::uint64_t halves = 0x8000'8000'8000'8000;
  const std::uint64_t negative = mpz_sgn(x) < 0 ? 1 : 0;
  const mp_limb_t* const from = x->_mp_d;
  const size_t size = mpz_size(x);
  std::uint64_t carry = negative;  // two's complement
  for (size_t w = 0; w < size; ++w) {
    const std::uint64_t word = from[w] ^ -negative;
    const std::uint64_t sum = word + (halves + carry);
    carry = sum < word ? 1 : 0;
    const std::uint64_t four = sum ^ halves;
    std::memcpy(limb + 4 * w, &four, sizeof four);
  }
  const std::uint64_t top = (carry - negative) & 0xFFFFU;
  std::memcpy(limb + 4 * size, &top, sizeof top);
  if (size + 1 < words) std::fill(limb + 4 * (size + 1), limb + 4 * words, 0);
}

/// Converts one block, and returns the bits of its largest value.
template <class Source>
size_t forward_block(const System& system, const Source& source, size_t first, Planes out) {
  const Base& base = *system.all();
  const size_t stride = round_up(base.forward_limbs(), 8);
  const Scratch by_entry(stride, out);
  Digit* const limbs = by_entry.planes().data;
  const auto surely_fit = static_cast<size_t>(std::max(base.bits() - 2, 0.0));
  size_t words = 1;
  size_t bits = 0;
  mpz_class spare;
  for (size_t e = 0; e < out.count; ++e) {
    const mpz_class& x = source(first + e, spare);
    const size_t length = bit_length(x);
    if (length > surely_fit && !base.holds(x)) throw_overflow(system, "a value");
    if (length > bits) {
      bits = length;
      const size_t before = std::exchange(words, mpz_size(x.get_mpz_t()) + 1);
      for (size_t d = 0; d < e && before < words; ++d)
        std::fill(limbs + d * stride + 4 * before, limbs + d * stride + 4 * words, 0);
    }
    write_limbs(x.get_mpz_t(), words, limbs + e * stride);
  }
  const size_t used = round_up((bits + 1) / 16 + 1, 2);
  if (bits == 0) {
    for (size_t i = 0; i < base.size(); ++i) std::fill_n(out.plane(i), out.count, 0);
  } else if (out.single()) {
    base.limb_powers().apply(by_entry, used, out);
  } else {
    const Scratch by_limb(stride, out);
    kernels().transpose(limbs, stride, by_limb.planes().data, by_limb.planes().stride,
                        round_up(out.count, 8), round_up(used, 8));
    base.limb_powers().apply(by_limb, used, out);
  }
  return bits;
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

/// `limb_sums` for a single, which would leave all lanes but one idle.
void single_limb_sums(const Digit* terms, size_t count, const double* table, size_t groups,
                      std::int64_t* sums) {
  for (size_t l = 0; l < groups * limb_group; ++l) {
    const double* const limbs = table + l / limb_group * count * limb_group + l % limb_group;
    std::int64_t sum = 0;
    for (size_t i = 0; i < count; ++i)
      sum += static_cast<std::int64_t>(limbs[i * limb_group]) * terms[i];
    sums[l] = sum;
  }
}

/// Sets x to the words that `carry_limbs` has left.
void set_words(mpz_ptr x, const std::int64_t* words, size_t stride, std::int64_t size) {
  const auto length = static_cast<int>(std::abs(size));
  if (x->_mp_alloc < length) mpz_limbs_write(x, length);
  mp_limb_t* const to = x->_mp_d;
  for (int w = 0; w < length; ++w, words += stride) to[w] = static_cast<mp_limb_t>(*words);
  x->_mp_size = static_cast<int>(size);
}

/// Calls take(e, words, stride, size) for each entry.
template <class Take>
void reverse_words(const Base& base, ConstPlanes x, const Take& take) {
  const size_t count = base.size() + 1;
  const Scratch scratch(count, x);
  const Planes terms = scratch;
  PerEntry<Digit> lowest(x);
  decompose(base, x, terms, lowest.data());

  const double* const table = base.cofactor_limbs().data();
  const size_t groups = base.limb_groups();
  const size_t width = x.single() ? 1 : max_lanes;
  std::vector<std::int64_t> room(groups * limb_group * width + 8);
  void* aligned = room.data();
  size_t bytes = room.size() * sizeof(std::int64_t);
  auto* const sums = static_cast<std::int64_t*>(std::align(64, bytes - 64, aligned, bytes));
  std::array<std::int64_t, max_lanes> sizes{};
  for (size_t start = 0; start < x.count; start += width) {
    if (x.single()) {
      single_limb_sums(terms.data, count, table, groups, sums);
    } else {
      kernels().limb_sums(terms.entries(start, width), count, table, groups, sums);
    }
    kernels().carry_limbs(sums, groups * limb_group / 2, width, sizes.data());
    for (size_t e = 0; e < std::min(width, x.count - start); ++e)
      take(start + e, sums + e, width, sizes[e]);
  }
}

template <class Block>
void for_reverse_blocks(const Residues& x, const Block& block) {
  const Support support(x);
  const size_t digits = support.base->size();
  for_blocks(x.count(), digits, 2 * table_work(digits), [&](size_t first, size_t length) {
    expect_next_block(support.digits, digits, first, length);
    block(*support.base, support.digits.entries(first, length), first);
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

void reverse_block(const Base& base, ConstPlanes x, std::span<mpz_class> out) {
  reverse_words(base, x,
                [&](size_t e, const std::int64_t* words, size_t stride, std::int64_t size) {
                  prefetch_words(out, e);
                  set_words(out[e].get_mpz_t(), words, stride, size);
                });
}

void reverse_integers(const Residues& x, std::span<mpz_class> out) {
  for_reverse_blocks(x, [&](const Base& base, ConstPlanes block, size_t first) {
    reverse_block(base, block, out.subspan(first));
  });
}

void reverse_integers(const Residues& x, const IntegerSink& sink) {
  for_reverse_blocks(x, [&](const Base& base, ConstPlanes block, size_t first) {
    mpz_class value;
    reverse_words(base, block,
                  [&](size_t e, const std::int64_t* words, size_t stride, std::int64_t size) {
                    set_words(value.get_mpz_t(), words, stride, size);
                    sink(first + e, value);
                  });
  });
}

}  // namespace sunzi::detail
