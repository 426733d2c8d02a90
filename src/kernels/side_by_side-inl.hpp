// Matrices whose entries keep their digits side by side, so that lanes run along the moduli.
// Included by vector.cpp, once for each target.

/// The sums of the even lanes and of the odd ones, or their operands two terms at a time.
template <class V>
struct EvenOdd {
#if HWY_ARCH_ARM  // an implicit constructor lacks the target that those of NEON's vectors need
  EvenOdd() {}
  EvenOdd(V first, V second) : even(first), odd(second) {}
#endif
  V even;
  V odd;
};

HWY_INLINE EvenOdd<V16> paired(V16 first, V16 second) {
  const V32 x = hn::BitCast(d32, first);
  const V32 y = hn::BitCast(d32, second);
  return {low_halves(x, y), high_halves(x, y)};
}

/// Left to itself, the compiler loads each operand again for every product, and loads are the
/// limit.
HWY_INLINE V16 in_register(V16 x) {
#if HWY_ARCH_X86
  asm("" : "+x"(x.raw));
#endif
  return x;
}

/// One vector of moduli, with what their product sums need.
class LaneSums {
 public:
  using Sums = EvenOdd<V32>;

  LaneSums(Moduli moduli, size_t i)
      : m(lane_moduli(moduli, i)),
        factors_(apart(d32, moduli.fold() + i)),
        inverses_(apart(df32, moduli.inverse_f32() + i)) {}

  HWY_INLINE void shrink(Sums& x) const {
    x.even = fold(x.even, factors_.even) + hn::Set(d32, 32768);
    x.odd = fold(x.odd, factors_.odd) + hn::Set(d32, 32768);
  }
  [[nodiscard]] HWY_INLINE V16 remainders(const Sums& x) const {
    const V16 quotients =
        low_halves(low_quotient(x.even, inverses_.even), low_quotient(x.odd, inverses_.odd));
    return centre(low_halves(x.even, x.odd) - quotients * m.m, m);
  }

  const Modulus m;

 private:
  template <class D>
  static HWY_INLINE EvenOdd<hn::Vec<D>> apart(D d, const hn::TFromD<D>* from) {
    const auto low = hn::LoadU(d, from);
    const auto high = hn::LoadU(d, from + lanes / 2);
    return {hn::ConcatEven(d, high, low), hn::ConcatOdd(d, high, low)};
  }

  EvenOdd<V32> factors_;
  EvenOdd<VF32> inverses_;
};

/// Of `Count` lines, `line_step` apart, pairs the terms, which are `step` apart.
template <size_t Count>
HWY_INLINE void pair_terms(const Digit* from, size_t line_step, size_t step, size_t terms,
                           EvenOdd<V16>* to) {
  for (size_t k = 0; k + 1 < terms; k += 2, from += 2 * step) {
    for (size_t l = 0; l < Count; ++l) {
      *to++ =
          paired(hn::LoadU(d16, from + l * line_step), hn::LoadU(d16, from + l * line_step + step));
    }
  }
  for (size_t l = 0; l < Count && terms % 2 != 0; ++l)
    *to++ = paired(hn::LoadU(d16, from + l * line_step), hn::Zero(d16));
}

template <size_t Rows, size_t Columns>
HWY_INLINE void subtract_lane_tile(const LaneSums& ring, const EvenOdd<V16>* a,
                                   const EvenOdd<V16>* b, size_t pairs, size_t run, Digit* c,
                                   size_t c_stride, size_t step) {
  std::array<LaneSums::Sums, Rows * Columns> sums;
  for (size_t t = 0; t < sums.size(); ++t) {  // they start at −C
    const V16 x = hn::LoadU(d16, c + t / Columns * c_stride + t % Columns * step);
    sums[t] = {pair_products(x, hn::BitCast(d16, hn::Set(d32, 0xFFFF))),
               pair_products(x, hn::BitCast(d16, hn::Set(d32, -0x10000)))};
  }
  for (size_t k = 0;;) {
    for (const size_t end = std::min(pairs, k + run); k < end; ++k, a += Rows, b += Columns) {
#pragma GCC unroll 2
      for (const bool even : {true, false}) {
        V16 x[Rows + Columns];  // NOLINT(modernize-avoid-c-arrays): no std::array on NEON
#pragma GCC unroll 4
        for (size_t t = 0; t < Rows + Columns; ++t) {
          const EvenOdd<V16>& pair = t < Rows ? a[t] : b[t - Rows];
          x[t] = in_register(even ? pair.even : pair.odd);
        }
#pragma GCC unroll 4
        for (size_t t = 0; t < sums.size(); ++t)
          (even ? sums[t].even : sums[t].odd) +=
              pair_products(x[t / Columns], x[Rows + t % Columns]);
      }
    }
    if (k == pairs) break;
#pragma GCC unroll 4
    for (size_t t = 0; t < sums.size(); ++t) ring.shrink(sums[t]);
  }
#pragma GCC unroll 4
  for (size_t t = 0; t < sums.size(); ++t)
    hn::StoreU(hn::Neg(ring.remainders(sums[t])), d16,
               c + t / Columns * c_stride + t % Columns * step);
}

template <size_t Rows>
HWY_INLINE void subtract_lane_rows(const LaneSums& ring, const LaneProduct& p, const Digit* a,
                                   const EvenOdd<V16>* b, size_t terms, size_t columns, Digit* c) {
  const size_t step = p.moduli.size();
  const size_t pairs = (terms + 1) / 2;
  std::array<EvenOdd<V16>, Rows * tuning::lane_terms / 2> rows;
  pair_terms<Rows>(a, p.a_stride, step, terms, rows.data());
  size_t j = 0;
  for (; j + 1 < columns; j += 2) {
    subtract_lane_tile<Rows, 2>(ring, rows.data(), b + j * pairs, pairs, p.budget / 2, c + j * step,
                                p.c_stride, step);
  }
  if (j < columns) {
    subtract_lane_tile<Rows, 1>(ring, rows.data(), b + j * pairs, pairs, p.budget / 2, c + j * step,
                                p.c_stride, step);
  }
}

void subtract_lane_product(const LaneProduct& p) {
  const size_t step = p.moduli.size();
  constexpr size_t most_columns = tuning::lane_columns * 16 / std::max<size_t>(lanes, 16);
  std::array<EvenOdd<V16>, most_columns * tuning::lane_terms / 2> panel;
  for (size_t l = 0; l < step; l += lanes) {
    const LaneSums ring(p.moduli, l);
    for (size_t k = 0; k < p.inner; k += tuning::lane_terms) {
      const size_t terms = std::min(tuning::lane_terms, p.inner - k);
      const size_t pairs = (terms + 1) / 2;
      for (size_t first = 0; first < p.columns; first += most_columns) {
        const size_t columns = std::min(most_columns, p.columns - first);
        const Digit* const b = p.b + k * p.b_stride + first * step + l;
        for (size_t j = 0; j < columns; j += 2) {
          j + 1 < columns ? pair_terms<2>(b + j * step, step, p.b_stride, terms, &panel[j * pairs])
                          : pair_terms<1>(b + j * step, step, p.b_stride, terms, &panel[j * pairs]);
        }
        for (size_t i = 0; i < p.rows; i += 2) {
          const Digit* const a = p.a + i * p.a_stride + k * step + l;
          Digit* const c = p.c + i * p.c_stride + first * step + l;
          i + 1 < p.rows ? subtract_lane_rows<2>(ring, p, a, panel.data(), terms, columns, c)
                         : subtract_lane_rows<1>(ring, p, a, panel.data(), terms, columns, c);
        }
      }
    }
  }
}

void multiply_lanes(Moduli moduli, Strided<const Digit> a, Strided<const Digit> b,
                    Strided<Digit> out, size_t count) {
  for (size_t l = 0; l < moduli.size(); l += lanes) {
    const Modulus m = lane_moduli(moduli, l);
    for (size_t e = 0; e < count; ++e)
      hn::StoreU(times(hn::LoadU(d16, a[e] + l), hn::LoadU(d16, b[e] + l), m), d16, out[e] + l);
  }
}

/// x^(m − 2), from the lowest bit up, so that the two chains of products overlap.
void invert_lanes(Moduli moduli, Digit* x) {
  for (size_t l = 0; l < moduli.size(); l += lanes) {
    const Modulus m = lane_moduli(moduli, l);
    V16 exponent = m.m - hn::Set(d16, 2);
    V16 square = hn::LoadU(d16, x + l);
    V16 power = square;
    for (int bit = 1; bit < 15; ++bit) {
      exponent = hn::ShiftRight<1>(exponent);
      square = times(square, square, m);
      power =
          hn::IfThenElse(hn::TestBit(exponent, hn::Set(d16, 1)), times(power, square, m), power);
    }
    hn::StoreU(power, d16, x + l);
  }
}

void reduce_to_lanes(Moduli moduli, size_t budget, const ShortLimbs& x, Digit* scratch,
                     Digit* out) {
  for (size_t l = 0; l < moduli.size(); l += lanes) {
    const LaneSums ring(moduli, l);
    const V16 radix = times(hn::Set(d16, 1 << short_limb_bits), hn::Set(d16, 1), ring.m);
    const V16 square = times(radix, radix, ring.m);
    V16 low = hn::Set(d16, 1);
    V16 high = radix;
    for (size_t k = 0; k < x.longest; k += 2) {
      const EvenOdd<V16> powers = paired(low, high);
      hn::StoreU(powers.even, d16, scratch + k * lanes);
      hn::StoreU(powers.odd, d16, scratch + (k + 1) * lanes);
      low = times(low, square, ring.m);
      high = times(high, square, ring.m);
    }
    for (size_t e = 0; e + 1 < x.starts.size(); ++e) {
      const Digit* const limbs = x.limbs + x.starts[e];
      const size_t count = x.starts[e + 1] - x.starts[e];
      LaneSums::Sums sums{hn::Zero(d32), hn::Zero(d32)};
      for (size_t k = 0;;) {
        for (const size_t end = std::min(count, k + budget); k < end; k += 2) {
          const V16 pair = broadcast_pair(limbs + k);
          sums.even += pair_products(pair, hn::LoadU(d16, scratch + k * lanes));
          sums.odd += pair_products(pair, hn::LoadU(d16, scratch + (k + 1) * lanes));
        }
        if (k == count) break;
        ring.shrink(sums);
      }
      hn::StoreU(ring.remainders(sums), d16, out + e * moduli.size() + l);
    }
  }
}
