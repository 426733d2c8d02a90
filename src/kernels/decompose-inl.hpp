// The terms of the Chinese remainder theorem, with their overflow α. Included by vector.cpp, once
// for each target.
//
// Σ ξᵢ/mᵢ is summed in 16-bit lanes and units of 2^−15: once modulo 2^16, and once without each
// term's low byte. For up to 120 terms the two together fix the sum.

constexpr size_t decompose_run = 120;
constexpr size_t decompose_entries = 256;

/// `rest` enters and leaves in [−2^14, 2^14), and `whole` takes what is carried out of it.
HWY_INLINE void weigh_run(Moduli moduli, ConstPlanes x, const Digit* weights, Planes terms,
                          Digit* whole, Digit* rest) {
  const size_t count = x.padded();
  alignas(64) std::array<Digit, decompose_entries> coarse;
  for (size_t e = 0; e < count; e += lanes)
    hn::Store(hn::ShiftRight<8>(hn::Load(d16, rest + e)), d16, &coarse[e]);
  for (size_t i = 0; i < moduli.size(); ++i) {
    const Modulus m = same_modulus(moduli, i);
    const V16 weight = hn::Set(d16, weights[i]);
    const Digit* const from = x.plane(i);
    Digit* const to = terms.plane(i);
    for (size_t e = 0; e < count; e += lanes) {
      const V16 term = times(hn::LoadU(d16, from + e), weight, m);
      const V16 share = over_modulus(term, m);
      hn::StoreU(term, d16, to + e);
      hn::Store(hn::Load(d16, rest + e) + share, d16, rest + e);
      hn::Store(hn::Load(d16, &coarse[e]) + hn::ShiftRight<8>(share), d16, &coarse[e]);
    }
  }
  for (size_t e = 0; e < count; e += lanes) {
    const V16 left = hn::ShiftRight<1>(hn::ShiftLeft<1>(hn::Load(d16, rest + e)));
    const V16 carried = hn::Load(d16, &coarse[e]) - hn::ShiftRight<8>(left) + hn::Set(d16, 127);
    hn::Store(left, d16, rest + e);
    hn::StoreU(hn::LoadU(d16, whole + e) + hn::ShiftRight<7>(carried), d16, whole + e);
  }
}

bool decompose(Moduli moduli, ConstPlanes x, const Digit* weights, Planes terms) {
  const size_t digits = moduli.size();
  const double certain = 0.5 - fraction_error(digits);
  std::array<double, max_lanes> exact_rest;
  if (x.single()) {
    multiply(moduli, x, {weights, 1, 1}, terms);
    return sum_fractions(moduli, terms, terms.plane(digits), exact_rest.data()) < certain;
  }
  const V16 safe = hn::Set(d16, static_cast<Digit>((1 << 14) - digits));  // a term is off by 3/4
  bool proven = true;
  for (size_t first = 0; first < x.count; first += decompose_entries) {
    const size_t count = std::min(decompose_entries, x.count - first);
    const Planes part = terms.entries(first, count);
    Digit* const whole = part.plane(digits);
    alignas(64) std::array<Digit, decompose_entries> rest{};
    std::fill_n(whole, part.padded(), 0);
    for (size_t i = 0; i < digits; i += decompose_run) {
      weigh_run(moduli.slice(i, std::min(decompose_run, digits - i)),
                x.entries(first, count).from(i), weights + i, part.from(i), whole, rest.data());
    }
    for (size_t e = 0; e < count && proven; e += max_lanes) {
      V16 largest = hn::Zero(d16);
      for (size_t l = e; l < e + max_lanes; l += lanes)
        largest = hn::Max(largest, hn::Abs(hn::Load(d16, &rest[l])));
      if (hn::AllTrue(d16, largest < safe)) continue;
      const Planes near_half = part.entries(e, std::min(max_lanes, count - e));
      proven = sum_fractions(moduli, near_half, whole + e, exact_rest.data()) < certain;
    }
  }
  return proven;
}
