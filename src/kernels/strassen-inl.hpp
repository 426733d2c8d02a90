// The sums of one Strassen-Winograd step, each set in one pass. Included once for each path, after
// that path's Ring: `width` digits at a time, with load, store, add and subtract.
//
//   S1 = A21 + A22    T1 = B12 − B11    P1 = A11·B11    P5 = S1·T1    C11 = P1 + P2
//   S2 = S1 − A11     T2 = B22 − T1     P2 = A12·B21    P6 = S2·T2    C12 = P1 + P6 + P5 + P3
//   S3 = A11 − A21    T3 = B22 − B12    P3 = S4·B22     P7 = S3·T3    C21 = P1 + P6 + P7 − P4
//   S4 = A12 − S2     T4 = T2 − B21     P4 = A22·T4                   C22 = P1 + P6 + P7 + P5

/// Each pass has too many short streams for the processor to follow, so it asks for later rows
/// itself.
inline constexpr size_t rows_ahead = 2;

template <bool Left>
void strassen_split(Moduli modulus, Quarters<const Digit> x, Parts parts) {
  const Ring ring(modulus);
  for (size_t r = 0; r < x.rows; ++r) {
    const Digit* const top = x.data + r * x.stride;
    const Digit* const bottom = top + x.rows * x.stride;
    const size_t ahead = r + rows_ahead < x.rows ? rows_ahead : 0;
    for (size_t j = 0; j < x.columns; j += Ring::width) {
      for (const Digit* const row : {top, top + x.columns, bottom, bottom + x.columns})
        __builtin_prefetch(row + ahead * x.stride + j);
      for (Digit* const part : parts.data)
        __builtin_prefetch(part + (r + ahead) * parts.stride + j);
      const auto x11 = Ring::load(top + j);
      const auto x12 = Ring::load(top + x.columns + j);
      const auto x21 = Ring::load(bottom + j);
      const auto x22 = Ring::load(bottom + x.columns + j);
      const auto first = Left ? ring.add(x21, x22) : ring.subtract(x12, x11);
      const auto second = Left ? ring.subtract(first, x11) : ring.subtract(x22, first);
      const size_t at = r * parts.stride + j;
      Ring::store(first, parts.data[0] + at);
      Ring::store(second, parts.data[1] + at);
      Ring::store(Left ? ring.subtract(x11, x21) : ring.subtract(x22, x12), parts.data[2] + at);
      Ring::store(Left ? ring.subtract(x12, second) : ring.subtract(second, x21),
                  parts.data[3] + at);
    }
  }
}

inline void strassen_join(Moduli modulus, Quarters<Digit> c, Parts parts) {
  const Ring ring(modulus);
  for (size_t r = 0; r < c.rows; ++r) {
    const size_t ahead = r + rows_ahead < c.rows ? rows_ahead : 0;
    for (size_t j = 0; j < c.columns; j += Ring::width) {
      Digit* const c11 = c.data + r * c.stride + j;
      Digit* const c12 = c11 + c.columns;
      Digit* const c21 = c11 + c.rows * c.stride;
      Digit* const c22 = c21 + c.columns;
      const size_t at = r * parts.stride + j;
      for (Digit* const digits : {c11, c12, c21, c22})
        __builtin_prefetch(digits + ahead * c.stride);
      for (size_t i = 0; i < 3; ++i) __builtin_prefetch(parts.data[i] + at + ahead * parts.stride);
      const auto p1 = Ring::load(parts.data[0] + at);
      const auto p5 = Ring::load(c22);
      const auto shared = ring.add(p1, Ring::load(parts.data[1] + at));
      const auto lower = ring.add(shared, Ring::load(parts.data[2] + at));
      const size_t count = c.columns - j;
      Ring::store(ring.add(p1, Ring::load(c11)), c11, count);
      Ring::store(ring.add(ring.add(shared, p5), Ring::load(c12)), c12, count);
      Ring::store(ring.subtract(lower, Ring::load(c21)), c21, count);
      Ring::store(ring.add(lower, p5), c22, count);
    }
  }
}
