// The product tile. Included by vector.cpp, once for each target.
//
// A tile is a few rows by one vector of columns. One step multiplies two neighbours of a row of A,
// read in place, with two rows of B. B is packed for that, a panel of one vector's columns at a
// time: for each step, the pairs of the even columns and then those of the odd ones. After an odd
// last row the pairs are filled with zeros, which cancel whatever follows the row of A.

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

/// One step of one row.
HWY_INLINE void step(const Digit* pair, V16 b_even, V16 b_odd, V32& even, V32& odd) {
#if (HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3) && defined(__GNUC__)
  // Scheduled by hand. On AVX2, twelve sums, two vectors of B and these two temporaries are all
  // sixteen registers; left to itself, the compiler overlaps the rows and spills the sums.
  V32 a;
  V32 products;
  asm("vpbroadcastd %[pair], %[a]\n\t"
      "vpmaddwd %[b_even], %[a], %[products]\n\t"
      "vpmaddwd %[b_odd], %[a], %[a]\n\t"
      "vpaddd %[products], %[even], %[even]\n\t"
      "vpaddd %[a], %[odd], %[odd]"
      : [even] "+v"(even.raw), [odd] "+v"(odd.raw), [a] "=&v"(a.raw), [products] "=&v"(products.raw)
      : [pair] "m"(*reinterpret_cast<const std::array<Digit, 2>*>(pair)), [b_even] "v"(b_even.raw),
        [b_odd] "v"(b_odd.raw));
#else
  const V16 a = broadcast_pair(pair);
  even += pair_products(a, b_even);
  odd += pair_products(a, b_odd);
#endif
}

/// In: the sums of the even and the odd columns, within the budget. Out: centred.
HWY_INLINE V16 reduce(V32 even, V32 odd, VF32 inverse, const Modulus& m) {
  const V16 quotient = low_halves(low_quotient(even, inverse), low_quotient(odd, inverse));
  return centre(low_halves(even, odd) - quotient * m.m, m);
}

/// Stores the first `count` lanes and touches no others, which another thread may own.
HWY_INLINE void store_first(V16 v, Digit* to, size_t count) {
#if HWY_TARGET == HWY_AVX3
  hn::BlendedStore(v, hn::FirstN(d16, count), d16, to);
#else
  if (count == lanes) return hn::StoreU(v, d16, to);
  std::array<Digit, lanes> copy;
  hn::StoreU(v, d16, copy.data());
  std::memcpy(to, copy.data(), count * sizeof(Digit));
#endif
}

/// What the tiles of one panel share.
struct Panel {
  const Digit* packed;
  size_t column;
  size_t width;
  std::int32_t folds;
};

/// ModulusStep is 1 if each row has its own modulus, and 0 if all share one.
template <size_t ModulusStep, size_t... R>
HWY_NOINLINE void tile(const Product& p, const Panel& panel, size_t row,
                       std::index_sequence<R...> /*rows*/) {
  const Moduli moduli = p.moduli.from(row * ModulusStep);
  const std::int32_t* const fold_factors = moduli.fold();
  std::array even{hn::Set(d32, panel.folds * moduli.bias()[R * ModulusStep])...};
  std::array odd{even[R]...};

  const size_t a_stride = p.a_stride;
  const size_t budget = p.budget;
  const Digit* a = p.a + row * a_stride;
  const Digit* b = panel.packed;
  for (size_t left = round_up(p.inner, 2);;) {
    const size_t run = std::min(left, budget);
    const Digit* const end = b + run * lanes;
    do {
      const V16 b_even = hn::Load(d16, b);
      const V16 b_odd = hn::Load(d16, b + lanes);
      (step(a + R * a_stride, b_even, b_odd, even[R], odd[R]), ...);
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
  Digit* const c = p.c + row * c_stride + panel.column;
  const std::array m{same_modulus(moduli, R * ModulusStep)...};
  const std::array inverse{moduli.inverse_f32()[R * ModulusStep]...};
  std::array digits{reduce(even[R], odd[R], hn::Set(df32, inverse[R]), m[R])...};
  if (accumulate) {
    ((digits[R] = centre(digits[R] + hn::LoadU(d16, c + R * c_stride), m[R])), ...);
  }
  (store_first(digits[R], c + R * c_stride, width), ...);
}

template <size_t ModulusStep>
void tiles(const Product& p, const Panel& panel) {
  size_t row = 0;
  for (; row + tile_rows <= p.rows; row += tile_rows) {
    tile<ModulusStep>(p, panel, row, std::make_index_sequence<tile_rows>());
  }
  if (row + 4 <= p.rows) {
    tile<ModulusStep>(p, panel, row, std::make_index_sequence<4>());
    row += 4;
  }
  if (row + 2 <= p.rows) {
    tile<ModulusStep>(p, panel, row, std::make_index_sequence<2>());
    row += 2;
  }
  if (row < p.rows) tile<ModulusStep>(p, panel, row, std::make_index_sequence<1>());
}

void product(const Product& p) {
  alignas(64) std::array<Digit, max_inner * lanes> packed;
  Panel panel{packed.data(), 0, 0, folds_in(p.inner, p.budget)};
  for (; panel.column < p.columns; panel.column += lanes) {
    panel.width = std::min(lanes, p.columns - panel.column);
    pack_panel(p.b + panel.column, p.b_stride, p.inner, packed.data());
    if (p.modulus_step() == 0) {
      tiles<0>(p, panel);
    } else {
      tiles<1>(p, panel);
    }
  }
}
