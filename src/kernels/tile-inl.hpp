// The product tile. Included by vector.cpp, once for each target.
//
// A tile is a few rows by one vector of columns. One step multiplies two neighbours of a row of A,
// read in place, with two rows of B. B is packed for that, a panel of one vector's columns at a
// time: for each step, the pairs of the even columns and then those of the odd ones. After an odd
// last row the pairs are filled with zeros, which cancel whatever follows the row of A.
// A last panel of half the width or less is narrow: one vector holds the pairs of all its columns.

constexpr size_t tile_rows = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_NEON ? 8
                             : HWY_TARGET == HWY_AVX2                         ? 6
                                                                              : 4;

void pack_panel(const Digit* b, size_t stride, size_t inner, Digit* panel) {
  for (size_t k = 0; k < inner; k += 2, b += 2 * stride, panel += 2 * lanes) {
    const V32 first = hn::BitCast(d32, hn::LoadU(d16, b));
    const V32 second = k + 1 < inner ? hn::BitCast(d32, hn::LoadU(d16, b + stride)) : hn::Zero(d32);
    hn::Store(low_halves(first, second), d16, panel);
    hn::Store(high_halves(first, second), d16, panel + lanes);
  }
}

void pack_narrow_panel(const Digit* b, size_t stride, size_t inner, Digit* panel) {
  const hn::Rebind<std::int16_t, hn::ScalableTag<std::int32_t>> half;
  for (size_t k = 0; k < inner; k += 2, b += 2 * stride, panel += lanes) {
    const V32 first = hn::PromoteTo(d32, hn::LoadU(half, b));
    const V32 second =
        k + 1 < inner ? hn::PromoteTo(d32, hn::LoadU(half, b + stride)) : hn::Zero(d32);
    hn::Store(low_halves(first, second), d16, panel);
  }
}

/// sum + pair_products(a, b). The fused instruction wraps as those two do. It is written out, so
/// that the rest of its path compiles for the plain target.
template <bool Fused>
HWY_INLINE V32 add_products(V32 sum, V16 a, V16 b) {
#if (HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3) && SUNZI_FUSED_TILES
  if constexpr (Fused) {
#if HWY_TARGET == HWY_AVX3
    asm("vpdpwssd %2, %1, %0" : "+v"(sum.raw) : "v"(a.raw), "v"(b.raw));
#else
    asm("%{vex%} vpdpwssd %2, %1, %0" : "+x"(sum.raw) : "x"(a.raw), "x"(b.raw));
#endif
    return sum;
  }
#endif
  return sum + pair_products(a, b);
}

/// One step of one row.
template <bool Fused>
HWY_INLINE void step(const Digit* pair, V16 b_even, V16 b_odd, V32& even, V32& odd) {
#if (HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3) && defined(__GNUC__)
  if constexpr (!Fused) {
    // Scheduled by hand. On AVX2, twelve sums, two vectors of B and these two temporaries are all
    // sixteen registers; left to itself, the compiler overlaps the rows and spills the sums.
    V32 a;
    V32 products;
    asm("vpbroadcastd %[pair], %[a]\n\t"
        "vpmaddwd %[b_even], %[a], %[products]\n\t"
        "vpmaddwd %[b_odd], %[a], %[a]\n\t"
        "vpaddd %[products], %[even], %[even]\n\t"
        "vpaddd %[a], %[odd], %[odd]"
        :
        [even] "+v"(even.raw), [odd] "+v"(odd.raw), [a] "=&v"(a.raw), [products] "=&v"(products.raw)
        : [pair] "m"(*reinterpret_cast<const std::array<Digit, 2>*>(pair)),
          [b_even] "v"(b_even.raw), [b_odd] "v"(b_odd.raw));
    return;
  }
#endif
  const V16 a = broadcast_pair(pair);
  even = add_products<Fused>(even, a, b_even);
  odd = add_products<Fused>(odd, a, b_odd);
}

/// In: the sums of the even and the odd columns, within the budget. Out: centred.
HWY_INLINE V16 reduce(V32 even, V32 odd, VF32 inverse, const Modulus& m) {
  const V16 quotient = low_halves(low_quotient(even, inverse), low_quotient(odd, inverse));
  return centre(low_halves(even, odd) - quotient * m.m, m);
}

/// What the tiles of one panel share.
struct Panel {
  const Digit* packed;
  size_t column;
  size_t width;
  std::int32_t folds;
  LookAhead* ahead;
};

/// ModulusStep is 1 if each row has its own modulus, and 0 if all share one.
template <bool Fused, size_t ModulusStep, size_t... R>
HWY_NOINLINE void tile(const Product& p, const Panel& panel, size_t row,
                       std::index_sequence<R...> /*rows*/) {
  const Moduli moduli = p.moduli.from(row * ModulusStep);
  const std::int32_t* const fold_factors = moduli.fold();
  std::array even{hn::Set(d32, panel.folds * moduli.bias()[R * ModulusStep])...};
  std::array odd{even[R]...};

  Digit* const c = p.c + row * p.c_stride + panel.column;
  (__builtin_prefetch(c + R * p.c_stride, 1), ...);

  const size_t a_stride = p.a_stride;
  const size_t budget = p.budget;
  const Digit* a = p.a + row * a_stride;
  const Digit* b = panel.packed;
  for (size_t left = round_up(p.inner, 2);;) {
    const size_t run = std::min(left, budget);
    const Digit* const end = b + run * lanes;
    panel.ahead->fetch_some();
    do {
      const V16 b_even = hn::Load(d16, b);
      const V16 b_odd = hn::Load(d16, b + lanes);
      (step<Fused>(a + R * a_stride, b_even, b_odd, even[R], odd[R]), ...);
      a += 2;
      b += 2 * lanes;
    } while (b != end);
    left -= run;
    if (left == 0) break;
    ((even[R] = fold(even[R], hn::Set(d32, fold_factors[R * ModulusStep])),
      odd[R] = fold(odd[R], hn::Set(d32, fold_factors[R * ModulusStep]))),
     ...);
  }

  // Copied out of the structures first, because the compiler must assume that stores change them.
  const size_t c_stride = p.c_stride;
  const size_t width = panel.width;
  const bool accumulate = p.accumulate;
  const std::array m{same_modulus(moduli, R * ModulusStep)...};
  const std::array inverse{moduli.inverse_f32()[R * ModulusStep]...};
  std::array digits{reduce(even[R], odd[R], hn::Set(df32, inverse[R]), m[R])...};
  if (accumulate) {
    ((digits[R] = centre(digits[R] + hn::LoadU(d16, c + R * c_stride), m[R])), ...);
  }
  (store_first(digits[R], c + R * c_stride, width), ...);
}

/// For one modulus. Rows are reduced two at a time, as if they were even and odd columns.
template <bool Fused, size_t... R>
HWY_NOINLINE void narrow_tile(const Product& p, const Panel& panel, size_t row,
                              std::index_sequence<R...> /*rows*/) {
  std::array sums{(static_cast<void>(R), hn::Set(d32, panel.folds * p.moduli.bias()[0]))...};
  const V32 factors = hn::Set(d32, p.moduli.fold()[0]);
  const size_t a_stride = p.a_stride;
  const Digit* a = p.a + row * a_stride;
  const Digit* b = panel.packed;
  for (size_t left = round_up(p.inner, 2);;) {
    const size_t run = std::min(left, p.budget);
    for (const Digit* const end = a + run; a != end; a += 2, b += lanes) {
      const V16 pairs = hn::Load(d16, b);
      ((sums[R] = add_products<Fused>(sums[R], broadcast_pair(a + R * a_stride), pairs)), ...);
    }
    left -= run;
    if (left == 0) break;
    ((sums[R] = fold(sums[R], factors)), ...);
  }

  const Modulus m = same_modulus(p.moduli, 0);
  const VF32 inverse = hn::Set(df32, p.moduli.inverse_f32()[0]);
  const size_t c_stride = p.c_stride;
  const size_t width = panel.width;
  const bool accumulate = p.accumulate;
  Digit* const c = p.c + row * c_stride + panel.column;
  const auto store = [&](V16 digits, Digit* to) HWY_ATTR {
    store_first(accumulate ? centre(digits + hn::LoadU(d16, to), m) : digits, to, width);
  };
  const auto finish = [&](size_t r, V32 first, V32 second) HWY_ATTR {
    const V16 both = reduce(first, second, inverse, m);
    store(hn::ConcatEven(d16, both, both), c + r * c_stride);
    if (r + 1 < sizeof...(R)) store(hn::ConcatOdd(d16, both, both), c + (r + 1) * c_stride);
  };
  ((R % 2 == 0 ? finish(R, sums[R], sums[std::min(R + 1, sizeof...(R) - 1)]) : void()), ...);
}

enum class Tiles { one_modulus, own_moduli, narrow };

template <bool Fused, Tiles Kind, size_t Rows = tile_rows>
void tiles(const Product& p, const Panel& panel, size_t row = 0) {
  for (; row + Rows <= p.rows; row += Rows) {
    if constexpr (Kind == Tiles::narrow) {
      narrow_tile<Fused>(p, panel, row, std::make_index_sequence<Rows>());
    } else {
      tile<Fused, Kind == Tiles::own_moduli ? 1 : 0>(p, panel, row,
                                                     std::make_index_sequence<Rows>());
    }
  }
  if constexpr (Rows > 1) {
    if (row < p.rows) tiles<Fused, Kind, (Rows > 4 ? 4 : Rows / 2)>(p, panel, row);
  }
}

template <bool Fused>
void product(const Product& p) {
  alignas(64) std::array<Digit, max_inner * lanes> packed;
  Panel panel{packed.data(), 0, 0, folds_in(p.inner, p.budget), &LookAhead::current()};
  for (; panel.column < p.columns; panel.column += lanes) {
    panel.width = std::min(lanes, p.columns - panel.column);
    if (p.modulus_step() == 0 && panel.width <= lanes / 2) {
      pack_narrow_panel(p.b + panel.column, p.b_stride, p.inner, packed.data());
      return tiles<Fused, Tiles::narrow>(p, panel);
    }
    pack_panel(p.b + panel.column, p.b_stride, p.inner, packed.data());
    p.modulus_step() == 0 ? tiles<Fused, Tiles::one_modulus>(p, panel)
                          : tiles<Fused, Tiles::own_moduli>(p, panel);
  }
}
