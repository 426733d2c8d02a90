// Modular arithmetic on one vector of digits. Included by vector.cpp, once for each target.

namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;

constexpr hn::ScalableTag<std::int16_t> d16;
constexpr hn::ScalableTag<std::uint16_t> du16;
constexpr hn::ScalableTag<std::int32_t> d32;
constexpr hn::ScalableTag<std::uint32_t> du32;
constexpr hn::ScalableTag<float> df32;
using V16 = hn::Vec<hn::ScalableTag<std::int16_t>>;
using V32 = hn::Vec<hn::ScalableTag<std::int32_t>>;
using VF32 = hn::Vec<hn::ScalableTag<float>>;
constexpr size_t lanes = sizeof(V16) / sizeof(Digit);

/// A modulus in every lane. Lane arithmetic wraps modulo 2^16, so 2^15 needs no special case.
struct Modulus {
  V16 m;
  V16 low;   // −⌊m/2⌋
  V16 high;  // ⌈m/2⌉ − 1
  V16 ratio_high;
  V16 ratio_low;
};

/// The two digits at `pair` in every int32 lane.
HWY_INLINE V16 broadcast_pair(const Digit* pair) {
  std::int32_t bits = 0;
  std::memcpy(&bits, pair, sizeof bits);
  return hn::BitCast(d16, hn::Set(d32, bits));
}

/// Modulus i in every lane.
HWY_INLINE Modulus same_modulus(Moduli moduli, size_t i) {
  const Moduli::Range& range = moduli.ranges()[i];
  return {broadcast_pair(range.m.data()), broadcast_pair(range.low.data()),
          broadcast_pair(range.high.data()), hn::Set(d16, moduli.ratio_high()[i]),
          hn::Set(d16, moduli.ratio_low()[i])};
}

/// Modulus i + l in lane l.
HWY_INLINE Modulus lane_moduli(Moduli moduli, size_t i) {
  const V16 m = hn::LoadU(d16, moduli.wrapped() + i);
  const V16 half = hn::BitCast(d16, hn::ShiftRight<1>(hn::BitCast(du16, m)));
  return {m, hn::Neg(half), m - half - hn::Set(d16, 1), hn::LoadU(d16, moduli.ratio_high() + i),
          hn::LoadU(d16, moduli.ratio_low() + i)};
}

/// Moves x by at most m towards zero. In: |x| < 3m/2. Out: centred.
template <class V>
HWY_INLINE V centre(V x, V m, V low, V high) {
#if HWY_TARGET == HWY_AVX3  // a masked add is one instruction
  return hn::IfThenElse(x < low, x + m, hn::IfThenElse(x > high, x - m, x));
#else
  return x + hn::IfThenElseZero(x < low, m) - hn::IfThenElseZero(x > high, m);
#endif
}

HWY_INLINE V16 centre(V16 x, const Modulus& m) { return centre(x, m.m, m.low, m.high); }

/// x·2^15/m to within 3/4. In: centred.
HWY_INLINE V16 over_modulus(V16 x, const Modulus& m) {
  return x * m.ratio_high + hn::MulFixedPoint15(x, m.ratio_low);
}

/// In: |a| ≤ 2^14, b centred. Out: centred. `quotient` is a·b/m to within 1/2 + 3/8.
HWY_INLINE V16 times(V16 a, V16 b, const Modulus& m) {
  const V16 quotient = hn::MulFixedPoint15(a, over_modulus(b, m));
  return centre(a * b - quotient * m.m, m);
}

/// a[2l]·b[2l] + a[2l+1]·b[2l+1] in lane l.
HWY_INLINE V32 pair_products(V16 a, V16 b) {
  V32 other = hn::Zero(d32);
  const V32 first = hn::ReorderWidenMulAccumulate(d32, a, b, hn::Zero(d32), other);
  return hn::RearrangeToOddPlusEven(first, other);
}

/// Out: ≡ sum − 2^15, and small enough to take another budget of products.
HWY_INLINE V32 fold(V32 sum, V32 factors) {
  return pair_products(hn::BitCast(d16, sum ^ hn::Set(d32, 0x8000)), hn::BitCast(d16, factors));
}

/// The folds in a product sum of that many steps.
HWY_INLINE std::int32_t folds_in(size_t steps, size_t steps_between) {
  return static_cast<std::int32_t>(static_cast<std::uint32_t>(steps - 1) /
                                   static_cast<std::uint32_t>(steps_between));
}

/// sum/m to within 7/8 in the low 16 bits of each lane. In: |sum| ≤ m·2^21.
/// Adding 1.5·2^23 leaves the nearest integer at the bottom of the float's mantissa.
HWY_INLINE V32 low_quotient(V32 sum, VF32 inverse) {
  return hn::BitCast(d32, hn::MulAdd(hn::ConvertTo(df32, sum), inverse, hn::Set(df32, 0x1.8p23F)));
}

/// The low halves of `even` and `odd`, alternating.
HWY_INLINE V16 low_halves(V32 even, V32 odd) {
  return hn::OddEven(hn::BitCast(d16, hn::ShiftLeft<16>(odd)), hn::BitCast(d16, even));
}

/// The high halves of `even` and `odd`, alternating.
HWY_INLINE V16 high_halves(V32 even, V32 odd) {
  return hn::OddEven(hn::BitCast(d16, odd),
                     hn::BitCast(d16, hn::ShiftRight<16>(hn::BitCast(du32, even))));
}

/// Stores the first `count` lanes, and writes the rest back as they were.
template <class D>
HWY_INLINE void store_blended(D d, hn::Vec<D> v, Digit* to, size_t count) {
  if (count < hn::Lanes(d)) v = hn::IfThenElse(hn::FirstN(d, count), v, hn::LoadU(d, to));
  hn::StoreU(v, d, to);
}

/// Stores the first `count` lanes and touches no others, which another thread may own.
HWY_INLINE void store_first(V16 v, Digit* to, size_t count) {
  if (count >= lanes) return hn::StoreU(v, d16, to);
#if HWY_TARGET == HWY_AVX3
  hn::BlendedStore(v, hn::FirstN(d16, count), d16, to);
#else
  std::array<Digit, lanes> copy;
  hn::StoreU(v, d16, copy.data());
  std::memcpy(to, copy.data(), count * sizeof(Digit));
#endif
}

/// Sums modulo one modulus.
class Ring {
 public:
  static constexpr size_t width = lanes;
  explicit Ring(Moduli modulus) : m_(same_modulus(modulus, 0)) {}

  static HWY_INLINE V16 load(const Digit* from) { return hn::LoadU(d16, from); }
  static HWY_INLINE void store(V16 x, Digit* to, size_t count = width) {
    store_first(x, to, count);
  }
  [[nodiscard]] HWY_INLINE V16 add(V16 a, V16 b) const { return centre(a + b, m_); }
  [[nodiscard]] HWY_INLINE V16 subtract(V16 a, V16 b) const { return centre(a - b, m_); }

 private:
  Modulus m_;
};
