// The primes of 60 bits, for what the narrow ones cannot hold. A residue x is kept as x·2^64 mod p,
// after Montgomery.
#include <cstring>
#include <mutex>

#include "modular/primes.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using Wide = __uint128_t;

class Field {
 public:
  explicit Field(Word prime) : p(prime), inverse_(prime) {
    for (int step = 0; step < 5; ++step) inverse_ *= 2 - p * inverse_;
    one = (0 - p) % p;
    square_ = static_cast<Word>(Wide{one} * one % p);
  }

  /// x/2^64. In: x < p·2^64, as a sum of 16 products is.
  [[nodiscard]] Word lowered(Wide x) const {
    const auto multiple = static_cast<Word>(Wide{static_cast<Word>(x) * inverse_} * p >> 64U);
    return minus(static_cast<Word>(x >> 64U), multiple);
  }
  [[nodiscard]] Word times(Word a, Word b) const { return lowered(Wide{a} * b); }
  [[nodiscard]] Word minus(Word a, Word b) const { return a - b + (a < b ? p : 0); }
  [[nodiscard]] Word of(Word x) const { return times(x, square_); }
  [[nodiscard]] Word power(Word x, Word exponent) const {
    Word result = one;
    for (; exponent != 0; exponent /= 2, x = times(x, x)) {
      if (exponent % 2 != 0) result = times(result, x);
    }
    return result;
  }

  /// Miller and Rabin's test, with the bases that decide it below 2^64 (Sinclair).
  [[nodiscard]] bool is_prime() const {
    const int twos = std::countr_zero(p - 1);
    return std::ranges::all_of(
        std::array<Word, 7>{2, 325, 9375, 28178, 450775, 9780504, 1795265022}, [&](Word base) {
          Word x = power(of(base), (p - 1) >> twos);
          if (x == one) return true;
          for (int step = 1; step < twos && x != p - one; ++step) x = times(x, x);
          return x == p - one;
        });
  }

  Word p;
  Word one = 0;

 private:
  Word inverse_;  // of p, modulo 2^64
  Word square_ = 0;
};

std::vector<Field> wide_fields(size_t first, size_t count, size_t parts) {
  static std::mutex mutex;
  static std::vector<Field> known;
  const std::lock_guard lock(mutex);
  for (Word n = known.empty() ? (Word{1} << 60U) - 3 : known.back().p - 4;
       known.size() < first + count; n -= 4) {
    const bool sieved = n % 3 == 0 || n % 5 == 0 || n % 7 == 0 || n % 11 == 0 || n % 13 == 0 ||
                        n % 17 == 0 || n % 19 == 0 || n % 23 == 0 || n % 29 == 0 || n % 31 == 0;
    if (!sieved && Field(n).is_prime()) known.emplace_back(n);
  }
  std::vector<Field> fields;
  for (size_t i = first; i < first + count; ++i) fields.insert(fields.end(), parts, known[i]);
  return fields;
}

class WidePrimes final : public Primes {
 public:
  WidePrimes(std::vector<Field> fields, size_t parts)
      : Primes(fields.size(), digits, parts), fields_(std::move(fields)) {}

  void reduce(const IntegerList& list, Digit* out) const override {
    const ShortLimbs x = list.limbs();
    constexpr size_t group = 4;  // limbs to a word
    const size_t longest = ceil_div(x.longest, group);
    std::vector<Word> powers(lanes_ * longest);  // of 2^52, each times 2^128
    for (size_t l = 0; l < lanes_; ++l) {
      const Field& f = fields_[l];
      const Word radix = f.of(Word{1} << (group * short_limb_bits));
      for (size_t k = 0; k < longest; ++k)
        powers[l * longest + k] =
            k == 0 ? f.of(f.one) : f.times(powers[l * longest + k - 1], radix);
    }
    std::vector<Word> words;
    for (size_t e = 0; e < list.size(); ++e, out += width()) {
      const std::span limbs(x.limbs + x.starts[e], x.limbs + x.starts[e + 1]);
      const bool negative = std::ranges::any_of(limbs, [](Digit limb) { return limb < 0; });
      words.assign(ceil_div(limbs.size(), group), 0);
      for (size_t k = 0; k < limbs.size(); ++k)
        words[k / group] |= static_cast<Word>(std::abs(limbs[k])) << (k % group * short_limb_bits);
      for (size_t l = 0; l < lanes_; ++l) {
        const Word opposite = less_sum(fields_[l], 0, words.size(), [&](size_t k) {
          return Wide{words[k]} * powers[l * longest + k];
        });
        store(negative ? opposite : fields_[l].minus(0, opposite), out, l);
      }
    }
  }

  void imaginary_unit(Digit* out) const override {
    for (size_t l = 0; l < lanes_; l += 2) {
      const Field& f = fields_[l];
      Word root = f.one;
      for (Word base = 2; f.times(root, root) == f.one; ++base) root = f.power(f.of(base), f.p / 4);
      store(root, out, l);
      store(f.p - root, out, l + 1);
    }
  }

  Word* residues(const Digit* x, Word* out) const override {
    for (size_t l = 0; l < lanes_; l += parts()) {
      if (is_live(l)) *out++ = fields_[l].lowered(load(x, l));
    }
    return out;
  }

  void subtract_product(Strided<const Digit> a, Strided<const Digit> b, Strided<Digit> c,
                        size_t rows, size_t inner, size_t columns) const override {
    std::vector<Word> column(inner);
    for (size_t j = 0; j < columns * lanes_ && inner > 0; ++j) {
      const size_t l = j % lanes_;
      for (size_t k = 0; k < inner; ++k) column[k] = load(b[k], j);
      for (size_t i = 0; i < rows; ++i) {
        const auto term = [&](size_t k) { return Wide{load(a[i], k * lanes_ + l)} * column[k]; };
        store(less_sum(fields_[l], load(c[i], j), inner, term), c[i], j);
      }
    }
  }

  void multiply(Strided<const Digit> a, Strided<const Digit> b, Strided<Digit> out,
                size_t count) const override {
    for (size_t e = 0; e < count; ++e) {
      for (size_t l = 0; l < lanes_; ++l)
        store(fields_[l].times(load(a[e], l), load(b[e], l)), out[e], l);
    }
  }

  void invert(Digit* x) const override {
    for (size_t l = 0; l < lanes_; ++l) store(fields_[l].power(load(x, l), fields_[l].p - 2), x, l);
  }

 private:
  static constexpr size_t digits = sizeof(Word) / sizeof(Digit);

  static Word load(const Digit* from, size_t lane) {
    Word x = 0;
    std::memcpy(&x, from + lane * digits, sizeof x);
    return x;
  }
  static void store(Word x, Digit* to, size_t lane) {
    std::memcpy(to + lane * digits, &x, sizeof x);
  }

  /// start − Σ term(k)/2^64
  template <class Term>
  static Word less_sum(const Field& f, Word start, size_t count, const Term& term) {
    for (size_t k = 0; k < count;) {
      Wide sum = 0;
      for (const size_t end = std::min(count, k + 16); k < end; ++k) sum += term(k);
      start = f.minus(start, f.lowered(sum));
    }
    return start;
  }

  [[nodiscard]] Word prime(size_t lane) const override { return fields_[lane].p; }

  std::vector<Field> fields_;
};

}  // namespace

std::unique_ptr<Primes> wide_primes(size_t first, size_t count, size_t parts) {
  return std::make_unique<WidePrimes>(wide_fields(first, count, parts), parts);
}

}  // namespace sunzi::detail
