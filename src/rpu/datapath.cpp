#include "rpu/datapath.hpp"

namespace sunzi::rpu::detail {

using std::size_t;

Datapath::Datapath(const sunzi::detail::SystemPtr& system)
    : m_(system), zero_(m_.p), one_(m_.p, 1) {}

Digits Datapath::multiply_add(const Digits& a, const Digits& b, const Digits& c, bool negate) {
  tick();
  Digits x(m_.p);
  for (size_t j = 0; j < m_.p; ++j)
    x[j] = (c[j] + a[j] * (negate ? m_.moduli[j] - b[j] : b[j])) % m_.moduli[j];
  return x;
}

void Datapath::spread(Digits& x, int digit, const Digits& b, const Digits& c) const {
  for (size_t j = 0; j < m_.p; ++j) x[j] = b[j] == 0 ? c[j] : (c[j] + digit * b[j]) % m_.moduli[j];
}

Digits Datapath::weighed(const Digits& x, bool with_sign) const {
  Digits y(m_.p);
  for (size_t j = 0; j < m_.p; ++j)
    y[j] = (x[j] * m_.weight[j] + (with_sign ? m_.offset[j] : 0)) % m_.moduli[j];
  return y;
}

void Datapath::peel(Digits x, const std::function<void(size_t, int)>& take) {
  for (size_t i = 0; i < m_.p; ++i) {
    tick();
    take(i, x[i]);
    spread(x, x[i], m_.peel[i], x);
  }
}

Digits Datapath::normalise(const Digits& x) {
  tick();
  Digits y = m_.gather_start;
  int order = 0;
  peel(weighed(x, true), [&](size_t i, int digit) {
    if (i < m_.f && digit != m_.threshold[i]) order = digit > m_.threshold[i] ? 1 : -1;
    spread(y, digit, m_.gather[i], y);
  });
  const bool up = m_.rounds_up && order > 0;
  const bool down = m_.has_ties && order == 0 && y[m_.even_digit] % 2 != 0;
  return multiply_add(up || down ? one_ : zero_, one_, y, down);
}

int Datapath::compare(const Digits& a, const Digits& b, bool with_sign) {
  tick();
  Digits y = weighed(b, with_sign);  // in the second lane
  int order = 0;
  peel(weighed(a, with_sign), [&](size_t i, int digit) {
    if (digit != y[i]) order = digit > y[i] ? 1 : -1;
    spread(y, y[i], m_.peel[i], y);
  });
  return order;
}

Digits Datapath::forward(Kind kind, std::span<const Word> words) {
  // Horner's rule, with the radix 2^chunk_bits for the whole words. The fraction yields one digit
  // of ⌊fraction·F⌋ each time it is multiplied by a fractional modulus.
  Digits x = words.front() >> 31U != 0 ? m_.digits_of(-1) : zero_;
  const auto horner = [&](int radix, int digit) {
    tick();
    for (size_t j = 0; j < m_.p; ++j) x[j] = (x[j] * radix + digit) % m_.moduli[j];
  };
  const size_t whole_words = kind == Kind::integer ? words.size() : m_.wire.whole_words;
  const int chunk = 1 << m_.chunk_bits;
  for (const Word word : words.first(whole_words)) {
    tick();
    for (size_t left = 32; left > 0; left -= m_.chunk_bits) {
      horner(chunk,
             static_cast<int>(word >> (left - m_.chunk_bits) & static_cast<Word>(chunk - 1)));
    }
  }
  if (kind == Kind::fraction) {
    const size_t bits = 32 * m_.wire.fraction_words;
    mpz_class fraction;
    for (const Word word : words.subspan(whole_words)) {
      tick();
      fraction = (fraction << 32) + word;
    }
    bool odd = words[whole_words - 1] % 2 != 0;
    for (size_t i = 0; i < m_.f; ++i) {
      fraction *= m_.moduli[i];
      const mpz_class digit = fraction >> bits;
      fraction -= digit << bits;
      horner(m_.moduli[i], static_cast<int>(digit.get_si()));
      odd = (odd && m_.moduli[i] % 2 != 0) != (digit % 2 != 0);
    }
    const int side = cmp(fraction, mpz_class(1) << (bits - 1));
    horner(1, side > 0 || (side == 0 && odd) ? 1 : 0);
  }
  return x;
}

std::vector<Word> Datapath::reverse(Kind kind, const Digits& x) {
  tick();
  const Machine::Places& places = kind == Kind::integer ? m_.integer_places : m_.fraction_places;
  mpz_class sum = places.start;
  peel(weighed(x, true), [&](size_t i, int digit) { sum += places.place[i] * digit; });
  std::vector<Word> words =
      to_words(sum >> (m_.sum_bits - 32 * m_.wire.words(kind)), m_.wire.words(kind));
  for (size_t sent = 0; sent < words.size(); ++sent) tick();
  return words;
}

}  // namespace sunzi::rpu::detail
