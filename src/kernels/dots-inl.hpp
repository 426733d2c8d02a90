// Product sums with one right-hand side, which would leave the tile's lanes idle.
// Included by vector.cpp, once for each target.

/// Congruent to the sums, and below m in size.
HWY_INLINE V32 shrink(V32 sums, VF32 inverse, const Modulus& m) {
  const V16 low = hn::BitCast(d16, sums) - hn::BitCast(d16, low_quotient(sums, inverse)) * m.m;
  return pair_products(low, hn::BitCast(d16, hn::Set(d32, 1)));
}

/// Lanes run along the inner dimension. The sums of a vector's worth of rows are then added
/// pairwise, until each row has one lane.
void dots(const Product& p) {
  constexpr size_t group = lanes / 2;
  const size_t whole = p.inner / lanes * lanes;
  const size_t run = p.budget / 2 * lanes;
  const V16 b_last =
      hn::IfThenElseZero(hn::FirstN(d16, p.inner - whole), hn::LoadU(d16, p.b + whole));
  const Modulus m = same_modulus(p.moduli, 0);
  const VF32 inverse = hn::Set(df32, p.moduli.inverse_f32()[0]);
  const V32 factors = hn::Set(d32, p.moduli.fold()[0]);
  for (size_t top = 0; top < p.rows; top += group) {
    const size_t rows = std::min(group, p.rows - top);
    alignas(64) std::array<std::int32_t, group * group> sums;
    for (size_t r = rows; r < group; ++r) hn::Store(hn::Zero(d32), d32, &sums[r * group]);
    for (size_t r = 0; r < rows; ++r) {
      const Digit* const a = p.a + (top + r) * p.a_stride;
      V32 sum = hn::Zero(d32);
      for (size_t k = 0; k < whole;) {
        for (const size_t end = std::min(whole, k + run); k < end; k += lanes) {
          sum += pair_products(hn::LoadU(d16, a + k), hn::LoadU(d16, p.b + k));
        }
        sum = fold(sum, factors) + hn::Set(d32, 32768);
      }
      sum += pair_products(hn::LoadU(d16, a + whole), b_last);
      hn::Store(shrink(sum, inverse, m), d32, &sums[r * group]);
    }
    for (size_t count = group / 2; count > 0; count /= 2) {
      for (size_t r = 0; r < count; ++r) {
        const V32 first = hn::Load(d32, &sums[2 * r * group]);
        const V32 second = hn::Load(d32, &sums[(2 * r + 1) * group]);
        hn::Store(hn::ConcatEven(d32, second, first) + hn::ConcatOdd(d32, second, first), d32,
                  &sums[r * group]);
      }
    }
    Digit* const c = p.c + top * p.c_stride;
    alignas(64) std::array<std::int32_t, group> totals{};
    for (size_t r = 0; p.accumulate && r < rows; ++r) totals[r] = c[r * p.c_stride];
    const V32 total = shrink(hn::Load(d32, sums.data()) + hn::Load(d32, totals.data()), inverse, m);
    hn::Store(hn::BitCast(d32, centre(hn::BitCast(d16, total), m)), d32, totals.data());
    for (size_t r = 0; r < rows; ++r) c[r * p.c_stride] = static_cast<Digit>(totals[r]);
  }
}

/// Stores the remainders of the sums by the moduli from j on.
HWY_INLINE void store_remainders(V32 sums, Moduli moduli, size_t j, Digit* out) {
  const hn::Rebind<std::int16_t, hn::ScalableTag<std::int32_t>> half;
  const V32 m = hn::LoadU(d32, moduli.modulus() + j);
  const V32 low = hn::Neg(hn::ShiftRight<1>(m));
  const V32 quotient =
      hn::NearestInt(hn::ConvertTo(df32, sums) * hn::LoadU(df32, moduli.inverse_f32() + j));
  const V32 digits = centre(sums - quotient * m, m, low, m + low - hn::Set(d32, 1));
  store_blended(half, hn::DemoteTo(half, digits), out + j, moduli.size() - j);
}

/// Lanes run along the moduli of the result, two vectors of sums at a time.
void single_product(Moduli moduli, const Digit* table, size_t stride, const Digit* x, size_t inner,
                    size_t budget, Digit* out) {
  constexpr size_t width = lanes / 2;
  for (size_t j = 0; j < moduli.size(); j += 2 * width) {
    V32 first = hn::Zero(d32);
    V32 second = hn::Zero(d32);
    for (size_t i = 0;;) {
      for (const size_t end = std::min(inner, i + budget); i < end; i += 2) {
        const V16 pair = broadcast_pair(x + i);
        first += pair_products(pair, hn::LoadU(d16, table + i * stride + 2 * j));
        second += pair_products(pair, hn::LoadU(d16, table + i * stride + 2 * j + lanes));
      }
      if (i >= inner) break;
      first = fold(first, hn::LoadU(d32, moduli.fold() + j)) + hn::Set(d32, 32768);
      second = fold(second, hn::LoadU(d32, moduli.fold() + j + width)) + hn::Set(d32, 32768);
    }
    store_remainders(first, moduli, j, out);
    if (j + width < moduli.size()) store_remainders(second, moduli, j + width, out);
  }
}
