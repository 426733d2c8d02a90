#include "convert/integers.hpp"

#include <mutex>

#include "alu/blocks.hpp"
#include "alu/extend.hpp"
#include "convert/exact.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
static_assert(GMP_NUMB_BITS == 64, "the converters read and write 64-bit words");

/// Writes x = Σ limb[l]·2^(16·l), with signed limbs, as 4 limbs for each word and one more.
/// Adding 2^15 to every limb with carry, and taking it away again without, makes them signed.
void write_limbs(mpz_srcptr x, Digit* limb, size_t stride) {
  constexpr std::uint64_t halves = 0x8000'8000'8000'8000;
  const std::uint64_t negative = mpz_sgn(x) < 0 ? 1 : 0;
  const mp_limb_t* const words = x->_mp_d;
  std::uint64_t carry = negative;  // two's complement
  for (size_t w = 0, size = mpz_size(x); w < size; ++w) {
    const std::uint64_t word = words[w] ^ -negative;
    const std::uint64_t sum = word + (halves + carry);
    carry = sum < word ? 1 : 0;
    for (unsigned shift = 0; shift < 64; shift += 16, limb += stride) {
      *limb = static_cast<Digit>((sum ^ halves) >> shift);
    }
  }
  *limb = static_cast<Digit>(carry - negative);
}

/// Converts one block, and returns the bits of its largest value.
size_t forward_block(const System& system, const IntegerSource& source, size_t first, Planes out) {
  const Base& base = *system.all();
  const Scratch scratch(base.forward_limbs(), out);
  const Planes limbs = scratch;
  size_t used = 0;
  size_t bits = 0;
  mpz_class spare;
  for (size_t e = 0; e < out.count; ++e) {
    const mpz_class& x = source(first + e, spare);
    const size_t words = mpz_size(x.get_mpz_t());
    if (words == 0) continue;
    const size_t length = bit_length(x);
    if (!base.holds(static_cast<double>(length)) && !base.holds(x))
      throw_overflow(system, "a value");
    bits = std::max(bits, length);
    if (const size_t needed = 4 * words + 2; needed > used) {
      std::fill(limbs.plane(used), limbs.plane(needed), 0);
      used = needed;
    }
    write_limbs(x.get_mpz_t(), limbs.data + e, limbs.stride);
  }
  if (used == 0) {
    for (size_t i = 0; i < base.size(); ++i) std::fill_n(out.plane(i), out.count, 0);
  } else {
    base.limb_powers().apply(limbs, std::min(used, round_up((bits + 1) / 16 + 1, 2)), out);
  }
  return bits;
}

/// x = Σ sums[l·stride]·2^(32·l), which fits the words in two's complement.
void carry_limbs(const std::int64_t* sums, size_t stride, size_t words, mpz_ptr x) {
  mp_limb_t* const out = mpz_limbs_write(x, static_cast<mp_size_t>(words));
  std::int64_t carry = 0;
  for (size_t w = 0; w < words; ++w, sums += 2 * stride) {
    const std::int64_t low = sums[0] + carry;
    const std::int64_t high = sums[stride] + (low >> limb_bits);
    out[w] = static_cast<std::uint32_t>(low) | static_cast<std::uint64_t>(high) << limb_bits;
    carry = high >> limb_bits;
  }
  const auto sign = static_cast<std::uint64_t>(carry);  // all ones if negative
  std::uint64_t one = sign & 1U;
  for (size_t w = 0; w < words; ++w) {
    out[w] = (out[w] ^ sign) + one;
    one = out[w] < one ? 1 : 0;
  }
  mpz_limbs_finish(x, static_cast<mp_size_t>(words) * (2 * carry + 1));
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

void reverse_block(const Base& base, ConstPlanes x, const IntegerSink& sink, size_t first) {
  const size_t count = base.size() + 1;
  const Scratch scratch(count, x);
  const Planes terms = scratch;
  PerEntry<Digit> lowest(x);
  decompose(base, x, terms, lowest.data());

  const double* const table = base.cofactor_limbs().data();
  const size_t groups = base.limb_groups();
  const size_t width = x.single() ? 1 : max_lanes;
  std::vector<std::int64_t> sums(groups * limb_group * width);
  mpz_class value;
  for (size_t start = 0; start < x.count; start += width) {
    if (x.single()) {
      single_limb_sums(terms.data, count, table, groups, sums.data());
    } else {
      kernels().limb_sums(terms.entries(start, width), count, table, groups, sums.data());
    }
    for (size_t e = 0; e < std::min(width, x.count - start); ++e) {
      carry_limbs(&sums[e], width, groups * limb_group / 2, value.get_mpz_t());
      sink(first + start + e, value);
    }
  }
}

}  // namespace

Residues forward_integers(const SystemPtr& system, size_t count, const IntegerSource& source) {
  Residues x(system, count, zero_bound);
  std::mutex mutex;
  size_t bits = 0;
  for_blocks(count, system->digits(), table_work(system->digits()),
             [&](size_t first, size_t length) {
               const size_t block =
                   forward_block(*system, source, first, planes(x).entries(first, length));
               const std::lock_guard lock(mutex);
               bits = std::max(bits, block);
             });
  if (bits > 0) x.set_bound(static_cast<double>(bits));
  return x;
}

Residues forward_integers(const SystemPtr& system, std::span<const mpz_class> values) {
  return forward_integers(system, values.size(),
                          [&](size_t e, mpz_class&) -> const mpz_class& { return values[e]; });
}

Residues forward_integer(const SystemPtr& system, const mpz_class& value) {
  return forward_integers(system, {&value, 1});
}

void reverse_integers(const Residues& x, const IntegerSink& sink) {
  const Support support(x);
  const size_t digits = support.base->size();
  for_blocks(x.count(), digits, 2 * table_work(digits), [&](size_t first, size_t length) {
    reverse_block(*support.base, support.digits.entries(first, length), sink, first);
  });
}

}  // namespace sunzi::detail
