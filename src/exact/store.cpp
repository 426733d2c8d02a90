#include "exact/store.hpp"

#include "convert/decimal_words.hpp"
#include "exact/shift.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

size_t general_words(const Exact& x) {
  return 12 + mpz_size(x.numerator.get_mpz_t()) + mpz_size(x.denominator.get_mpz_t());
}

bool needs_general_form(const Exact& x) {
  return (x.has_denominator() && (x.exponent != 0 || !is_power_of_two(x.denominator))) ||
         std::abs(x.exponent) > most_packed_exponent ||
         bit_length(x.numerator) + bit_length(x.denominator) > most_packed_places;
}

}  // namespace

size_t words_held(const Packed& x) {
  if (x.form() == general_form) return general_words(*x.general);
  return x.is_inline() ? 0 : Mantissa(x, x.radix()).words().size();
}

std::span<Word> Arena::take(size_t least, size_t wanted) {
  const std::lock_guard lock(mutex_);
  if (free_.size() < least) {
    const size_t size =
        std::max({least, std::min(std::max({std::exchange(expected_, 0), held_ / 2, wanted}),
                                  tuning::arena_block_words)});
    require_memory(static_cast<double>(size * sizeof(Word)), "the matrix");
    free_ = {blocks_.emplace_front(size).data(), size};
  }
  const size_t size = std::min(std::max(least, wanted), free_.size());
  held_ += size;
  return std::exchange(free_, free_.subspan(size)).first(size);
}

void Arena::give_back(std::span<Word> words) {
  const std::lock_guard lock(mutex_);
  if (words.data() + words.size() != free_.data()) return;
  free_ = {words.data(), words.size() + free_.size()};
  held_ -= words.size();
}

const Exact* Arena::keep(Exact x) {
  const std::lock_guard lock(mutex_);
  held_ += general_words(x);
  if ((unchecked_ += general_words(x)) > tuning::arena_block_words / 4)
    require_memory(static_cast<double>(std::exchange(unchecked_, 0) * sizeof(Word)), "the matrix");
  return &general_.emplace_front(std::move(x));
}

void Packer::refill(size_t words) {
  if (!free_.empty()) arena_.give_back(std::exchange(free_, {}));
  free_ = arena_.take(words, run_);
  run_ = std::min(2 * std::max(run_, words), tuning::packer_run_words);
}

Packed Packer::pack(Radix radix, std::span<const Word> words, bool negative, long exponent) {
  while (!words.empty() && words.back() == 0) words = words.first(words.size() - 1);
  const auto word = [words](size_t w) { return words[w]; };
  return radix == Radix::two ? pack<Radix::two>(words.size(), word, negative, exponent)
                             : pack<Radix::ten>(words.size(), word, negative, exponent);
}

Packed Packer::pack(const Exact& x) {
  if (x.zero()) return {};
  if (needs_general_form(x)) return general(x);
  const bool negative = sgn(x.numerator) < 0;
  if (x.exponent != 0) return pack(Radix::ten, decimal_words_of(x.numerator), negative, x.exponent);

  const mpz_srcptr z = x.numerator.get_mpz_t();
  const long twos = x.has_denominator() ? 1 - static_cast<long>(bit_length(x.denominator)) : 0;
  if (mpz_size(z) == 1) return packed_float(z->_mp_d[0], negative, twos);
  const size_t zeros = mpz_scan1(z, 0);
  if (zeros < 64) return pack(Radix::two, {z->_mp_d, mpz_size(z)}, negative, twos);
  const mpz_class odd = abs(x.numerator) >> zeros;
  return pack(Radix::two, {odd.get_mpz_t()->_mp_d, mpz_size(odd.get_mpz_t())}, negative,
              twos + static_cast<long>(zeros));
}

Packed Packer::pack(Exact&& x) {
  return !x.zero() && needs_general_form(x) ? general(std::move(x)) : pack(std::as_const(x));
}

Packed Packer::general(Exact x) {
  Packed y = Packed::of(general_form, 1, sgn(x.numerator) < 0, 0, 0);
  y.general = arena_.keep(std::move(x));
  return y;
}

Packed Packer::copy_long(const Packed& x) {
  if (x.form() == general_form) return general(*x.general);
  Packed y = x;
  const size_t size = words_held(x);
  y.words = std::copy_n(x.words, size, room(size)) - size;
  return y;
}

Packed Packer::beyond_limits(Radix radix, std::span<const Word> words, bool negative,
                             long exponent) {
  mpz_class mantissa;
  if (radix == Radix::ten) {
    set_decimal_words(mantissa, words);
  } else {
    require_memory(static_cast<double>(std::abs(exponent)) / 4, "an entry");
    mpz_import(mantissa.get_mpz_t(), words.size(), -1, sizeof(Word), 0, 0, words.data());
  }
  if (negative) mantissa = -mantissa;
  return general(radix == Radix::ten ? Exact{std::move(mantissa), {}, exponent}
                                     : exact_from(std::move(mantissa), exponent));
}

template <Radix R>
Packed Packer::sum_in(const Packed& a, const Packed& b) {
  const long unit = std::min(a.exponent, b.exponent);
  const long top = std::max(extent_of(a, R).top, extent_of(b, R).top);
  const size_t count = static_cast<size_t>(top - unit) / word_places(R) + 1;
  require_memory(static_cast<double>(3 * count * sizeof(Word)), "an entry");
  std::vector<Word> both(2 * count + 2);
  std::span x(&both[1], count);
  std::span y(&both[count + 2], count);
  shift_into<R>(a, unit, static_cast<long>(count), x.data());
  shift_into<R>(b, unit, static_cast<long>(count), y.data());
  const bool smaller = std::lexicographical_compare(x.rbegin(), x.rend(), y.rbegin(), y.rend());
  if (smaller) std::swap(x, y);

  constexpr __int128_t radix = R == Radix::two ? __int128_t{1} << 64 : word_tens[16];
  const bool subtract = a.negative() != b.negative();
  int carry = 0;
  for (size_t w = 0; w < count; ++w) {
    const __int128_t sum = __int128_t{x[w]} + carry + (subtract ? -__int128_t{y[w]} : y[w]);
    carry = sum < 0 ? -1 : sum >= radix ? 1 : 0;
    x[w] = static_cast<Word>(sum < 0 ? sum + radix : sum >= radix ? sum - radix : sum);
  }
  return pack(R, x, (smaller ? b : a).negative(), unit);
}

Packed Packer::sum(const Packed& a, const Packed& b) {
  if (a.zero() || b.zero()) return copy(a.zero() ? b : a);
  if (a.is_in(Radix::two) && b.is_in(Radix::two)) return sum_in<Radix::two>(a, b);
  if (a.is_in(Radix::ten) && b.is_in(Radix::ten)) return sum_in<Radix::ten>(a, b);
  return pack(unpacked(a) + unpacked(b));
}

Packed Packer::negated(const Packed& x) {
  if (x.form() == general_form)
    return general({-x.general->numerator, x.general->denominator, x.general->exponent});
  Packed y = x;
  if (!y.zero()) y.tag ^= Packed::negative_bit;
  return y;
}

void Store::append(const Packed& x) {
  if (count_ == capacity_) {
    capacity_ = 2 * capacity_ + 16;
    require_memory(static_cast<double>(capacity_) * sizeof(Packed), "the matrix");
    Buffer<Packed> larger(capacity_);
    std::copy_n(entries_.data(), count_, larger.data());
    entries_ = std::move(larger);
  }
  entries_[count_++] = x;
}

}  // namespace sunzi::detail
