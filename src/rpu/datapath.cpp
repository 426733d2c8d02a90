#include "rpu/datapath.hpp"

#include <algorithm>
#include <array>

#include "kernels/kernels.hpp"

namespace sunzi::rpu::detail {

using std::size_t;

Datapath::Datapath(const sunzi::detail::SystemPtr& system)
    : m_(system), zero_(m_.p), one_(m_.p, 1) {
  for (const Digits& row : m_.peel) peel_.push_back(row_of(row));
  for (const Digits& row : m_.gather) gather_.push_back(row_of(row));
}

Datapath::Row Datapath::row_of(const Digits& x) const {
  Row row(m_.p + sunzi::detail::max_lanes);
  for (size_t j = 0; j < m_.p; ++j) row[j] = sunzi::detail::centred(x[j], m_.moduli[j]);
  return row;
}

int Datapath::digit_of(const Row& x, size_t j) const {
  return x[j] + (x[j] < 0 ? m_.moduli[j] : 0);
}

Digits Datapath::multiply_add(const Digits& a, const Digits& b, const Digits& c, bool negate) {
  tick();
  Digits x(m_.p);
  for (size_t j = 0; j < m_.p; ++j)
    x[j] = (c[j] + a[j] * (negate ? m_.moduli[j] - b[j] : b[j])) % m_.moduli[j];
  return x;
}

void Datapath::spread(Row& x, int digit, const Row& b, size_t first) const {
  using namespace sunzi::detail;
  first -= first % max_lanes;  // so that each clock loads the vectors that the last one stored
  const Planes sum(&x[first], 1, 1);
  // The kernels take a factor of at most 2^14, so a larger digit goes in two parts.
  while (digit > 0) {
    std::array<Digit, max_lanes> part{static_cast<Digit>(std::min(digit, max_modulus / 2))};
    kernels().multiply_add(m_.system->all()->moduli().from(first), {part.data(), 0, 1},
                           {&b[first], 1, 1}, sum, sum);
    digit -= part[0];
  }
}

Datapath::Row Datapath::weighed(const Digits& x, bool with_sign) const {
  Digits y(m_.p);
  for (size_t j = 0; j < m_.p; ++j) y[j] = x[j] * m_.weight[j] + (with_sign ? m_.offset[j] : 0);
  return row_of(y);
}

void Datapath::peel(Row x, const std::function<void(size_t, int)>& take) {
  for (size_t i = 0; i < m_.p; ++i) {
    tick();
    const int digit = digit_of(x, i);
    take(i, digit);
    spread(x, digit, peel_[i], i);
  }
}

Digits Datapath::normalise(const Digits& x) {
  tick();
  Row gathered = row_of(m_.gather_start);
  int order = 0;
  peel(weighed(x, true), [&](size_t i, int digit) {
    if (i >= m_.f) {
      spread(gathered, digit, gather_[i], 0);
    } else if (digit != m_.threshold[i]) {
      order = digit > m_.threshold[i] ? 1 : -1;
    }
  });
  Digits y(m_.p);
  for (size_t j = 0; j < m_.p; ++j) y[j] = digit_of(gathered, j);
  const bool up = m_.rounds_up && order > 0;
  const bool down = m_.has_ties && order == 0 && y[m_.even_digit] % 2 != 0;
  return multiply_add(up || down ? one_ : zero_, one_, y, down);
}

int Datapath::compare(const Digits& a, const Digits& b, bool with_sign) {
  tick();
  Row y = weighed(b, with_sign);  // in the second lane
  int order = 0;
  peel(weighed(a, with_sign), [&](size_t i, int digit) {
    const int other = digit_of(y, i);
    if (digit != other) order = digit > other ? 1 : -1;
    spread(y, other, peel_[i], i);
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
