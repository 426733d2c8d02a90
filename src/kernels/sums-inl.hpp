// Weighted sums of digits in double precision: the estimate of X/M, and the limbs of X.
// Included by vector.cpp, once for each target.

constexpr hn::ScalableTag<double> df64;
constexpr hn::ScalableTag<std::int64_t> d64;
constexpr hn::ScalableTag<std::uint64_t> du64;
constexpr hn::Rebind<std::int32_t, hn::ScalableTag<double>> half32;
constexpr hn::Rebind<std::int16_t, hn::ScalableTag<double>> quarter16;
using VF64 = hn::Vec<hn::ScalableTag<double>>;
constexpr size_t doubles = lanes / 4;

HWY_INLINE VF64 load_doubles(const Digit* digits) {
  return hn::PromoteTo(df64, hn::PromoteTo(half32, hn::LoadU(quarter16, digits)));
}

double sum_single_fractions(Moduli moduli, const Digit* x, Digit* whole, double* rest) {
  VF64 sums = hn::Zero(df64);
  for (size_t i = 0; i < moduli.size(); i += doubles) {
    const auto inside = hn::FirstN(df64, std::min(doubles, moduli.size() - i));
    const VF64 inverses = hn::IfThenElseZero(inside, hn::LoadU(df64, moduli.inverse_f64() + i));
    sums = hn::MulAdd(load_doubles(x + i), inverses, sums);
  }
  const VF64 sum = hn::SumOfLanes(df64, sums);
  const VF64 nearest = hn::Round(sum);
  *whole = static_cast<Digit>(hn::GetLane(nearest));
  *rest = hn::GetLane(sum - nearest);
  return std::abs(*rest);
}

/// Stores the nearest integers and the rests, and returns the size of the first `count` rests.
HWY_INLINE VF64 split(VF64 sums, size_t count, Digit* whole, double* rest) {
  const VF64 nearest = hn::Round(sums);
  hn::StoreU(hn::DemoteTo(quarter16, hn::DemoteTo(half32, nearest)), quarter16, whole);
  hn::StoreU(sums - nearest, df64, rest);
  return hn::IfThenElseZero(hn::FirstN(df64, std::min(count, doubles)), hn::Abs(sums - nearest));
}

template <size_t... V>
HWY_INLINE double sum_array_fractions(Moduli moduli, ConstPlanes x, Digit* whole, double* rest,
                                      std::index_sequence<V...> /*vectors*/) {
  const double* const inverses = moduli.inverse_f64();
  VF64 largest = hn::Zero(df64);
  for (size_t e = 0; e < x.padded(); e += sizeof...(V) * doubles) {
    std::array sums{(static_cast<void>(V), hn::Zero(df64))...};
    for (size_t i = 0; i < moduli.size(); ++i) {
      const VF64 inverse = hn::Set(df64, inverses[i]);
      ((sums[V] = hn::MulAdd(load_doubles(x.plane(i) + e + V * doubles), inverse, sums[V])), ...);
    }
    const std::array at{(e + V * doubles)...};
    ((largest = hn::Max(largest, split(sums[V], x.count - std::min<size_t>(x.count, at[V]),
                                       whole + at[V], rest + at[V]))),
     ...);
  }
  return hn::GetLane(hn::MaxOfLanes(df64, largest));
}

double sum_fractions(Moduli moduli, ConstPlanes x, Digit* whole, double* rest) {
  if (x.single()) return sum_single_fractions(moduli, x.data, whole, rest);
  constexpr size_t vectors = std::min<size_t>(8, max_lanes / doubles);
  return sum_array_fractions(moduli, x, whole, rest, std::make_index_sequence<vectors>());
}

/// 63 products of a digit and a limb stay below 2^51. Added to 1.5·2^52 they are exact, and the
/// mantissa holds their sum as an integer.
constexpr size_t limb_run = 63;
constexpr double limb_origin = 0x1.8p52;
constexpr size_t limb_vectors = HWY_TARGET == HWY_AVX3 ? 4 : 2;

HWY_INLINE void add_limb_sum(VF64 sum, bool first, std::int64_t* to) {
  const auto value = hn::BitCast(d64, sum) - hn::BitCast(d64, hn::Set(df64, limb_origin));
  hn::StoreU(first ? value : value + hn::LoadU(d64, to), d64, to);
}

/// A few groups of limbs, `stride` apart, by a few vectors of entries. Sum S is limb S /
/// limb_vectors.
template <size_t... S>
HWY_INLINE void limb_tile(const double* x, const double* limbs, size_t stride, size_t run,
                          bool first, std::int64_t* to, std::index_sequence<S...> /*sums*/) {
  std::array sums{(static_cast<void>(S), hn::Set(df64, limb_origin))...};
  for (size_t i = 0; i < run; ++i, x += max_lanes, limbs += limb_group) {
    ((sums[S] = hn::MulAdd(
          hn::Load(df64, x + S % limb_vectors * doubles),
          hn::Set(df64,
                  limbs[S / limb_vectors / limb_group * stride + S / limb_vectors % limb_group]),
          sums[S])),
     ...);
  }
  (add_limb_sum(sums[S], first, to + S / limb_vectors * max_lanes + S % limb_vectors * doubles),
   ...);
}

template <size_t Groups>
void limb_tiles(const double* x, const double* limbs, size_t stride, size_t groups, size_t run,
                bool first, std::int64_t* sums) {
  LookAhead& ahead = LookAhead::current();
  for (; groups >= Groups; groups -= Groups) {
    for (size_t i = 0; i < 2 * Groups; ++i) ahead.fetch_some();
    for (size_t e = 0; e < max_lanes; e += limb_vectors * doubles) {
      limb_tile(x + e, limbs, stride, run, first, sums + e,
                std::make_index_sequence<Groups * limb_group * limb_vectors>());
    }
    limbs += Groups * stride;
    sums += Groups * limb_group * max_lanes;
  }
  if constexpr (Groups > 1) limb_tiles<Groups - 1>(x, limbs, stride, groups, run, first, sums);
}

void limb_sums(ConstPlanes x, size_t digits, const double* table, size_t groups, size_t kept,
               std::int64_t* sums) {
  alignas(64) std::array<double, limb_run * max_lanes> wide;
  for (size_t first = 0; first < digits; first += limb_run) {
    const size_t run = std::min(limb_run, digits - first);
    for (size_t i = 0; i < run; ++i) {
      for (size_t e = 0; e < max_lanes; e += doubles) {
        hn::Store(load_doubles(x.plane(first + i) + e), df64, &wide[i * max_lanes + e]);
      }
    }
    const size_t stride = digits * limb_group;
    const double* const limbs = table + first * limb_group;
    if (first > 0) kept = groups;
    limb_tiles<3>(wide.data(), limbs, stride, kept, run, false, sums);
    limb_tiles<3>(wide.data(), limbs + kept * stride, stride, groups - kept, run, true,
                  sums + kept * limb_group * max_lanes);
  }
}
