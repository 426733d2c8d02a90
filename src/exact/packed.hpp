// An exact number in sixteen bytes. It owns nothing: the words of a long one lie in a Store, or in
// somebody else's array.
#pragma once

#include <span>

#include "convert/exact.hpp"
#include "format/radix.hpp"

namespace sunzi::detail {

/// The forms are bits, so that those of a matrix can be gathered in one number.
enum Form : std::uint32_t {
  whole_form = 0,    ///< one word, with no exponent: at home in both radices
  binary_form = 1,   ///< mantissa·2^exponent
  decimal_form = 2,  ///< mantissa·10^exponent
  general_form = 4,  ///< any other, as an Exact
};

constexpr Form form_of(Radix radix) { return radix == Radix::two ? binary_form : decimal_form; }

/// Beyond these, a number takes the general form.
inline constexpr long most_packed_exponent = 1L << 30;
inline constexpr std::size_t most_packed_places = (std::size_t{1} << 28) - 1;

/// The most places of a mantissa that lies in the number itself, as one plain word.
constexpr std::size_t inline_places(Radix radix) { return radix == Radix::two ? 64 : 19; }

/// All bytes zero is 0, and the only 0.
struct Packed {
  static constexpr std::uint32_t form_mask = 7;
  static constexpr std::uint32_t negative_bit = 8;
  static constexpr unsigned places_shift = 4;

  /// In: an exponent and places within the limits, and the bits of a whole word as its places.
  static Packed of(Form form, std::size_t places, bool negative, long exponent, Word word) {
    return {
        {word},
        static_cast<std::int32_t>(exponent),
        static_cast<std::uint32_t>(places) << places_shift | (negative ? negative_bit : 0) | form};
  }
  static Packed at(Radix radix, std::size_t places, bool negative, long exponent,
                   const Word* words) {
    Packed x = of(form_of(radix), places, negative, exponent, 0);
    x.words = words;
    return x;
  }
  /// In: at most inline_places, or else no exponent.
  static Packed short_number(Radix radix, Word mantissa, bool negative, long exponent) {
    if (exponent == 0 || mantissa == 0)
      return of(whole_form, places_of(Radix::two, mantissa), negative && mantissa != 0, 0,
                mantissa);
    return of(form_of(radix), places_of(radix, mantissa), negative, exponent, mantissa);
  }

  [[nodiscard]] Form form() const { return static_cast<Form>(tag & form_mask); }
  [[nodiscard]] bool zero() const { return tag == 0; }
  [[nodiscard]] bool negative() const { return (tag & negative_bit) != 0; }
  [[nodiscard]] int sign() const { return zero() ? 0 : negative() ? -1 : 1; }
  /// Not for the general form. A whole word counts as binary.
  [[nodiscard]] Radix radix() const { return form() == decimal_form ? Radix::ten : Radix::two; }
  [[nodiscard]] std::size_t places() const { return tag >> places_shift; }
  [[nodiscard]] bool is_inline() const { return places() <= inline_places(radix()); }
  /// Whether its mantissa can be read in that radix as it is.
  [[nodiscard]] bool is_in(Radix other) const { return (form() & ~form_of(other)) == 0; }

  union {
    Word word;
    const Word* words;
    const Exact* general;
  };
  std::int32_t exponent;
  std::uint32_t tag;
};
static_assert(sizeof(Packed) == 16);

inline Packed packed_integer(Word size, bool negative = false) {
  return Packed::short_number(Radix::two, size, negative, 0);
}

/// mantissa·2^twos, for a float's exponent.
Packed packed_float(Word mantissa, bool negative, long twos);
/// Throws std::invalid_argument for NaN and infinity.
Packed packed_double(double value);

/// Reads GMP's words in place. In: at most most_packed_places bits.
inline Packed borrowed(const mpz_class& x) {
  const mp_limb_t* const words = x.get_mpz_t()->_mp_d;
  if (mpz_size(x.get_mpz_t()) <= 1) return packed_integer(sgn(x) == 0 ? 0 : words[0], sgn(x) < 0);
  return Packed::at(Radix::two, bit_length(x), sgn(x) < 0, 0, words);
}

/// The words of a mantissa, with no zero on top.
class Mantissa {
 public:
  /// In: x.is_in(radix).
  Mantissa(const Packed& x, Radix radix) {
    if (x.places() > (x.form() == decimal_form ? inline_places(Radix::ten) : 64)) {
      words_ = {x.words, (x.places() + word_places(radix) - 1) / word_places(radix)};
    } else if (radix == Radix::ten && x.word >= word_tens[16]) {
      own_ = {x.word % word_tens[16], x.word / word_tens[16]};
      words_ = own_;
    } else {
      own_[0] = x.word;
      words_ = {own_.data(), x.zero() ? 0U : 1U};
    }
  }
  Mantissa(const Mantissa&) = delete;
  Mantissa& operator=(const Mantissa&) = delete;
  ~Mantissa() = default;

  [[nodiscard]] std::span<const Word> words() const { return words_; }

 private:
  std::array<Word, 2> own_;
  std::span<const Word> words_;
};

/// x is a multiple of radix^low, and radix^(top − 3) < |x| < radix^top. If x is in that radix,
/// radix^(top − 1) ≤ |x|.
struct Extent {
  long low;
  long top;
};
/// The `low` of the general form, which may have no end.
inline constexpr long endless = -(1L << 61);

Extent foreign_decimal_extent(const Packed& x);

/// In: x is not 0, and is in the radix unless that is ten.
inline Extent extent_of(const Packed& x, Radix radix) {
  if (radix == Radix::two || x.form() == decimal_form)
    return {x.exponent, x.exponent + static_cast<long>(x.places())};
  if (x.form() == whole_form) return {0, static_cast<long>(places_of(radix, x.word))};
  return foreign_decimal_extent(x);
}

/// With its sign. In: not the general form.
void set_mantissa(mpz_class& to, const Packed& x);
Exact unpacked(const Packed& x);

/// The decimal words of ⌊|x|/10^unit⌋, which are good until this thread's next call.
struct Truncated {
  std::span<const Word> words;
  bool inexact;
};
Truncated truncated(const Packed& x, long unit);

/// log₂|x| to about 2^−30; −∞ for 0.
double bits_of(const Exact& x);
double bits_of(const Packed& x);

/// To nearest, ties to even. Throws Overflow past the largest double.
double to_double(const Packed& x);

bool operator==(const Packed& a, const Packed& b);

}  // namespace sunzi::detail
