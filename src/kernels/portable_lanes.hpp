// The portable kernels for entries whose digits lie side by side.
#pragma once

#include "kernels/kernels.hpp"

namespace sunzi::detail::portable {

inline void subtract_lane_product(const LaneProduct& p) {
  const std::size_t step = p.moduli.size();
  for (std::size_t i = 0; i < p.rows; ++i) {
    for (std::size_t c = 0; c < p.columns * step; ++c) {
      const std::size_t l = c % step;
      std::int64_t sum = p.c[i * p.c_stride + c];
      for (std::size_t k = 0; k < p.inner; ++k)
        sum -= p.a[i * p.a_stride + k * step + l] * p.b[k * p.b_stride + c];
      p.c[i * p.c_stride + c] = centred(sum, p.moduli[l]);
    }
  }
}

inline void multiply_lanes(Moduli moduli, Strided<const Digit> a, Strided<const Digit> b,
                           Strided<Digit> out, std::size_t count) {
  for (std::size_t e = 0; e < count; ++e) {
    for (std::size_t l = 0; l < moduli.size(); ++l)
      out[e][l] = centred(a[e][l] * b[e][l], moduli[l]);
  }
}

inline void invert_lanes(Moduli moduli, Digit* x) {
  for (std::size_t l = 0; l < moduli.size(); ++l) {
    const int m = moduli[l];
    int power = 1;
    for (int exponent = m - 2, square = x[l]; exponent > 0; exponent /= 2) {
      if (exponent % 2 != 0) power = power * square % m;
      square = square * square % m;
    }
    x[l] = centred(power, m);
  }
}

inline void reduce_to_lanes(Moduli moduli, std::size_t /*budget*/, const ShortLimbs& x,
                            Digit* /*scratch*/, Digit* out) {
  for (std::size_t e = 0; e + 1 < x.starts.size(); ++e) {
    for (std::size_t l = 0; l < moduli.size(); ++l) {
      int sum = 0;
      for (std::size_t k = x.starts[e + 1]; k-- > x.starts[e];)
        sum = (sum * (1 << short_limb_bits) + x.limbs[k]) % moduli[l];
      *out++ = centred(sum, moduli[l]);
    }
  }
}

}  // namespace sunzi::detail::portable
