// Transposition, 8×8 digits at a time. Included by vector.cpp, once for each target.

constexpr hn::FixedTag<std::int16_t, 8> eight;
using Eight = hn::Vec<hn::FixedTag<std::int16_t, 8>>;

/// Interleaving row i with row i + 4, three times over, transposes.
template <size_t... I>
HWY_INLINE void transpose_eight(const Digit* from, size_t from_stride, Digit* to, size_t to_stride,
                                std::index_sequence<I...> /*rows*/) {
  std::array<Eight, 8> v{hn::LoadU(eight, from + I * from_stride)...};
  for (int round = 0; round < 3; ++round) {
    v = {(I % 2 == 0 ? hn::InterleaveLower(eight, v[I / 2], v[I / 2 + 4])
                     : hn::InterleaveUpper(eight, v[I / 2], v[I / 2 + 4]))...};
  }
  (hn::StoreU(v[I], eight, to + I * to_stride), ...);
}

void transpose(const Digit* from, size_t from_stride, Digit* to, size_t to_stride, size_t rows,
               size_t columns) {
  const size_t even_rows = rows / 8 * 8;
  const size_t even_columns = columns / 8 * 8;
  for (size_t top = 0; top < even_rows; top += max_lanes) {  // strips, so that lines are used whole
    for (size_t c = 0; c < even_columns; c += 8) {
      for (size_t r = top; r < std::min(even_rows, top + max_lanes); r += 8) {
        transpose_eight(from + r * from_stride + c, from_stride, to + c * to_stride + r, to_stride,
                        std::make_index_sequence<8>());
      }
    }
  }
  for (size_t r = even_columns == columns ? even_rows : 0; r < rows; ++r) {
    for (size_t c = r < even_rows ? even_columns : 0; c < columns; ++c)
      to[c * to_stride + r] = from[r * from_stride + c];
  }
}
