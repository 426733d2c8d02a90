// Decimal text, a vector of characters at a time. Included by vector.cpp, once for each target.

constexpr hn::ScalableTag<std::uint8_t> du8;
constexpr hn::ScalableTag<std::int8_t> d8;
using V8 = hn::Vec<hn::ScalableTag<std::int8_t>>;
constexpr size_t characters = sizeof(V8);

HWY_INLINE V8 load_text(const char* text) {
  return hn::LoadU(d8, reinterpret_cast<const std::int8_t*>(text));
}

/// Moves '9' to the largest byte, so that one comparison tells a digit.
HWY_INLINE auto are_digits(V8 text) { return text + hn::Set(d8, 127 - '9') > hn::Set(d8, 117); }

unsigned text_marks(std::string_view text) {
  auto odd = hn::FirstN(d8, 0);
  auto comments = odd;
  auto zeros = odd;
  for (; text.size() >= characters + 2; text.remove_prefix(characters)) {
    const V8 first = load_text(text.data());
    const auto is = [&](char c) HWY_ATTR { return first == hn::Set(d8, c); };
    odd = hn::Or(odd, hn::Or(first < hn::Set(d8, 1), is('\r')));
    comments = hn::Or(
        comments, hn::Or(is('/'), first + hn::Set(d8, 127 - '%') > hn::Set(d8, 127 - '%' + ' ')));
    const auto padded =
        hn::And(load_text(&text[1]) == hn::Set(d8, '0'), are_digits(load_text(&text[2])));
    zeros = hn::Or(zeros, hn::And(hn::Or(is(','), is(' ')), padded));
  }
  return portable_kernels().text_marks(text) | (hn::AllFalse(d8, odd) ? 0U : odd_bytes) |
         (hn::AllFalse(d8, comments) ? 0U : comment_marks) |
         (hn::AllFalse(d8, zeros) ? 0U : leading_zeros);
}

void mark_others(std::string_view text, std::uint8_t* bits) {
  for (; text.size() >= characters; text.remove_prefix(characters)) {
    __builtin_prefetch(text.data() + std::min<size_t>(text.size(), 2048));
    std::array<std::uint8_t, 8> found{};
    hn::StoreMaskBits(d8, hn::Not(are_digits(load_text(text.data()))), found.data());
    bits = std::copy_n(found.data(), characters / 8, bits);
  }
  portable_kernels().mark_others(text, bits);
}

/// In every lane, hidden from the compiler, which would multiply by a long chain of shifts.
HWY_INLINE auto factor(std::uint16_t value) {
  asm("" : "+r"(value));
  return hn::Set(du16, value);
}

/// From the last digit back. A vector takes the digits of `low`, those of `high` from a second load
/// that closes the gap between them, and zeros before those.
HWY_INLINE void read_number(const WrittenDigits& number, const char* begin) {
  auto [high, low, words] = number;
  if (low.empty()) low = std::exchange(high, high.substr(0, 0));
  if (high.empty()) high = low.substr(0, 0);
  if (static_cast<size_t>(high.data() - begin) < characters)
    return portable_kernels().read_words({&number, 1}, begin);
  const std::ptrdiff_t gap = low.data() - (high.data() + high.size());
  const char* text = low.data() + low.size();
  std::ptrdiff_t lows = std::ssize(low);
  // Of the last `count` lanes, from a table with a vector of zeros and then one of ones.
  const auto last = [](std::ptrdiff_t count) HWY_ATTR {
    static constexpr auto ends = [] {
      std::array<char, 2 * characters> all{};
      for (size_t i = characters; i < all.size(); ++i) all[i] = -1;
      return all;
    }();
    return load_text(ends.data() + std::clamp<std::ptrdiff_t>(count, 0, characters));
  };
  for (std::ptrdiff_t left = lows + std::ssize(high); left > 0;
       lows -= std::ptrdiff_t{characters}) {
    text -= characters;
    V8 both = load_text(text);
    if (lows < std::ptrdiff_t{characters})
      both = hn::IfVecThenElse(last(lows), both, load_text(text - gap) & last(left));
    const auto digits = hn::BitCast(du16, both & hn::Set(d8, 15));
    const V16 pairs = hn::BitCast(d16, hn::ShiftRight<8>(digits * factor(10 << 8 | 1)));
    const auto fours =
        hn::BitCast(du32, pair_products(pairs, hn::BitCast(d16, hn::Set(d32, 1 << 16 | 100))));
    const auto eights =
        hn::MulEven(fours, hn::Set(du32, 10000)) + hn::ShiftRight<32>(hn::BitCast(du64, fours));
    alignas(64) std::array<std::uint64_t, doubles> found;
    hn::Store(
        hn::MulEven(hn::BitCast(du32, eights), hn::Set(du32, decimal_limb)) + hn::Shuffle01(eights),
        du64, found.data());
    for (size_t w = doubles; w > 0 && left > 0; w -= 2, left -= 16) *words++ = found[w - 2];
  }
}

void read_words(std::span<const WrittenDigits> numbers, const char* begin) {
  for (const WrittenDigits& number : numbers) read_number(number, begin);
}

using VU64 = hn::Vec<hn::ScalableTag<std::uint64_t>>;

/// Of the low half of x.
HWY_INLINE VU64 short_product(VU64 x, std::uint32_t y) {
  return hn::MulEven(hn::BitCast(du32, x), hn::Set(du32, y));
}

/// Each step halves the digits in a lane, by a quotient from a rounded reciprocal.
HWY_INLINE VU64 eight_characters(VU64 eights) {
  const VU64 first = hn::ShiftRight<45>(short_product(eights, 3'518'437'209));
  const auto fours =
      hn::BitCast(du16, first | hn::ShiftLeft<32>(eights - short_product(first, 10000)));
  const auto hundreds = hn::ShiftRight<3>(hn::MulHigh(fours, hn::Set(du16, 5243)));
  const auto rest = hn::BitCast(du32, fours - hundreds * factor(100));
  const auto pairs = hundreds | hn::BitCast(du16, hn::ShiftLeft<16>(rest));
  const auto leading = hn::MulHigh(pairs, hn::Set(du16, 6554));
  const auto digits = leading | hn::ShiftLeft<8>(pairs - leading * factor(10));
  return hn::BitCast(du64, digits | hn::Set(du16, '0' << 8 | '0'));
}

/// 10^8 is 2^8·390625, and a word over 2^8 is exact in a double.
void write_words(const std::uint64_t* words, size_t count, char* text) {
  const VF64 origin = hn::Set(df64, 0x1p52);
  for (size_t w = 0; w < count; w += doubles) {
    const VU64 word = hn::LoadU(du64, words + w);
    const VF64 part =
        hn::BitCast(df64, hn::ShiftRight<8>(word) | hn::BitCast(du64, origin)) - origin;
    const VF64 quotient =
        hn::Floor(hn::MulAdd(part, hn::Set(df64, 1.0 / 390625), hn::Set(df64, 0.5 / 390625)));
    const VU64 high = hn::BitCast(du64, quotient + origin);
    alignas(64) std::array<std::uint64_t, 2 * doubles> both;
    hn::StoreInterleaved2(eight_characters(high & hn::Set(du64, 0xFFFF'FFFF)),
                          eight_characters(word - short_product(high, decimal_limb)), du64,
                          both.data());
    std::memcpy(text + 16 * w, both.data(), sizeof both);
  }
}
