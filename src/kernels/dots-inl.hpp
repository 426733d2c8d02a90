// Product sums with one right-hand side, which would leave the tile's lanes idle.
// Included by vector.cpp, once for each target.

/// The sum of all lanes, in two halves so that it cannot overflow.
HWY_INLINE std::int64_t total(V32 sums) {
  const std::int64_t high = hn::GetLane(hn::SumOfLanes(d32, hn::ShiftRight<16>(sums)));
  return high * 65536 + hn::GetLane(hn::SumOfLanes(d32, sums & hn::Set(d32, 0xFFFF)));
}

/// Lanes run along the inner dimension.
void dots(const Product& p) {
  const size_t whole = p.inner / lanes * lanes;
  const size_t run = p.budget / 2 * lanes;
  const V16 b_last =
      hn::IfThenElseZero(hn::FirstN(d16, p.inner - whole), hn::LoadU(d16, p.b + whole));
  for (size_t row = 0; row < p.rows; ++row) {
    const Digit* const a = p.a + row * p.a_stride;
    const size_t i = row * p.modulus_step();
    const V32 factors = hn::Set(d32, p.moduli.fold()[i]);

    V32 sums = hn::Zero(d32);
    const V32 last = pair_products(hn::LoadU(d16, a + whole), b_last);
    std::int64_t folds = 0;
    for (size_t k = 0; k < whole; ++folds) {
      for (const size_t end = std::min(whole, k + run); k < end; k += lanes) {
        sums += pair_products(hn::LoadU(d16, a + k), hn::LoadU(d16, p.b + k));
      }
      sums = fold(sums, factors);
    }
    Digit& c = p.c[row * p.c_stride];
    const std::int64_t sum = total(sums + last) + folds * 32768 * std::int64_t{lanes / 2};
    const double quotient = std::nearbyint(static_cast<double>(sum) * p.moduli.inverse_f64()[i]);
    const int m = p.moduli[i];
    const auto rest = static_cast<int>(sum - static_cast<std::int64_t>(quotient) * m);
    c = static_cast<Digit>((rest + (p.accumulate ? c : 0) + 2 * m + m / 2) % m - m / 2);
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
