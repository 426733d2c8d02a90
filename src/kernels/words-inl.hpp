// The ends of the converters: words into signed limbs, and sums of limbs into words, for 32 entries
// at a time. Included by vector.cpp, once for each target.

void split_words(const std::uint64_t* words, size_t count, const Digit* signs, bool decimal,
                 Digit* limbs, size_t stride) {
  for (size_t e = 0; e < max_lanes; e += lanes) {
    const V16 sign = hn::LoadU(d16, signs + e);
    V16 carry = hn::Neg(sign);  // two's complement
    for (size_t w = 0; w < count; ++w) {
      const auto load = [&](size_t v) HWY_ATTR {
        return hn::BitCast(d32, hn::LoadU(du64, words + w * max_lanes + e + v * doubles));
      };
      // A limb of 2^15 or more stands for itself less 2^16, and carries.
      const auto put = [&](size_t l, V16 limb) HWY_ATTR {
        const V16 sum = (limb ^ sign) + carry;
        carry = hn::BitCast(d16, hn::ShiftRight<15>(hn::BitCast(du16, (limb ^ sign) | sum)));
        hn::StoreU(sum, d16, limbs + (4 * w + l) * stride + e);
      };
      const auto put_two = [&](size_t l, V32 first, V32 second) HWY_ATTR {
        put(l, hn::ConcatEven(d16, hn::BitCast(d16, second), hn::BitCast(d16, first)));
        put(l + 1, hn::ConcatOdd(d16, hn::BitCast(d16, second), hn::BitCast(d16, first)));
      };
      const std::array v{load(0), load(1), load(2), load(3)};
      if (decimal) carry = hn::Neg(sign);
      put_two(0, hn::ConcatEven(d32, v[1], v[0]), hn::ConcatEven(d32, v[3], v[2]));
      put_two(2, hn::ConcatOdd(d32, v[1], v[0]), hn::ConcatOdd(d32, v[3], v[2]));
    }
  }
}

using V64 = hn::Vec<hn::ScalableTag<std::int64_t>>;

/// In: the words of X, in the complement of their radix where `sign` is −1. Out: those of |X|.
/// `largest` is the largest word.
HWY_INLINE void take_magnitudes(std::int64_t* words, size_t count, V64 sign, std::int64_t largest,
                                std::int64_t* sizes) {
  const V64 zero = hn::Zero(d64);
  const V64 radix = hn::Set(d64, largest + 1) & sign;
  V64 lowest = sign;  // −1 up to the lowest word that is not zero, which takes the 1 of a negation
  V64 size = zero;
  for (size_t w = 0; w < count; ++w, words += max_lanes) {
    const V64 word = hn::LoadU(d64, words);
    const V64 result = (word ^ sign) + radix - lowest;
    lowest = hn::IfThenElseZero(word == zero, lowest);
    const V64 kept = hn::AndNot(lowest, result);
    hn::StoreU(kept, d64, words);
    size = hn::IfThenElse(kept == zero, size, hn::Set(d64, static_cast<std::int64_t>(w + 1)));
  }
  hn::StoreU((size ^ sign) - sign, d64, sizes);
}

void carry_limbs(std::int64_t* sums, size_t words, size_t count, std::int64_t* sizes) {
  if (count == 1) return portable_kernels().carry_limbs(sums, words, count, sizes);
  for (size_t e = 0; e < max_lanes; e += doubles) {
    V64 carry = hn::Zero(d64);
    for (size_t w = 0; w < words; ++w) {
      const V64 low = hn::LoadU(d64, sums + 2 * w * max_lanes + e) + carry;
      const V64 high =
          hn::LoadU(d64, sums + (2 * w + 1) * max_lanes + e) + hn::ShiftRight<limb_bits>(low);
      const V64 word = (low & hn::Set(d64, 0xFFFF'FFFF)) | hn::ShiftLeft<limb_bits>(high);
      hn::StoreU(word, d64, sums + w * max_lanes + e);
      carry = hn::ShiftRight<limb_bits>(high);
    }
    take_magnitudes(sums + e, words, carry, -1, sizes + e);
  }
}

/// In doubles, which hold the sums exactly. The estimate of (sum + 1/2)/10^8 is off by less than
/// 2^50·3·2^−53/10^8, so its floor is right.
void carry_decimal_limbs(std::int64_t* sums, size_t words, std::int64_t* sizes) {
  const VF64 origin = hn::Set(df64, limb_origin);
  const auto whole = [&](VF64 x) HWY_ATTR {
    return hn::BitCast(d64, x + origin) - hn::BitCast(d64, origin);
  };
  alignas(64) std::array<double, max_lanes> carries{};
  for (size_t w = 0; w < words; ++w) {
    for (size_t e = 0; e < max_lanes; e += doubles) {
      VF64 carry = hn::Load(df64, &carries[e]);
      const auto limb = [&](size_t l) HWY_ATTR {
        const V64 bits = hn::LoadU(d64, sums + l * max_lanes + e) + hn::BitCast(d64, origin);
        const VF64 sum = hn::BitCast(df64, bits) - origin + carry;
        carry = hn::Floor(hn::MulAdd(sum, hn::Set(df64, 1e-8), hn::Set(df64, 0.5e-8)));
        return whole(hn::NegMulAdd(carry, hn::Set(df64, 1e8), sum));
      };
      const V64 low = limb(2 * w);
      const V64 high = hn::MulEven(hn::BitCast(d32, limb(2 * w + 1)), hn::Set(d32, decimal_limb));
      hn::StoreU(high + low, d64, sums + w * max_lanes + e);
      hn::Store(carry, df64, &carries[e]);
    }
  }
  for (size_t e = 0; e < max_lanes; e += doubles) {
    take_magnitudes(sums + e, words, whole(hn::Load(df64, &carries[e])),
                    std::int64_t{decimal_limb} * decimal_limb - 1, sizes + e);
  }
}
