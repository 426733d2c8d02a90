// Operations with no carry between digits. Included by vector.cpp, once for each target.

/// One plane of an array.
struct Varying {
  const Digit* digits;
  [[nodiscard]] HWY_INLINE V16 at(size_t e) const { return hn::LoadU(d16, digits + e); }
};

/// One digit of a single, for every entry.
struct Constant {
  V16 digit;
  [[nodiscard]] HWY_INLINE V16 at(size_t /*e*/) const { return digit; }
};

template <class Reader>
HWY_INLINE Reader read_plane(ConstPlanes x, size_t i) {
  if constexpr (std::is_same_v<Reader, Constant>) {
    return {hn::Set(d16, x.data[i])};
  } else {
    return {x.plane(i)};
  }
}

template <class Operation, class A, class B, class C>
void along_entries(Moduli moduli, ConstPlanes a, ConstPlanes b, ConstPlanes c, Planes out) {
  const size_t count = out.padded();
  for (size_t i = 0; i < moduli.size(); ++i) {
    const Modulus m = same_modulus(moduli, i);
    const auto x = read_plane<A>(a, i);
    const auto y = read_plane<B>(b, i);
    const auto z = read_plane<C>(c, i);
    Digit* const to = out.plane(i);
    for (size_t e = 0; e < count; e += lanes) {
      hn::StoreU(Operation::apply(x.at(e), y.at(e), z.at(e), m), d16, to + e);
    }
  }
}

/// Picks a reader for each operand in turn, so that the inner loop has no branch.
template <class Operation, class... Readers>
HWY_INLINE void with_readers(Moduli moduli, ConstPlanes a, ConstPlanes b, ConstPlanes c,
                             Planes out) {
  constexpr size_t next = sizeof...(Readers);
  if constexpr (next == 3) {
    along_entries<Operation, Readers...>(moduli, a, b, c, out);
  } else if constexpr (next >= Operation::operands) {
    with_readers<Operation, Readers..., Varying>(moduli, a, b, out, out);
  } else if ((next == 0 ? a : next == 1 ? b : c).single()) {
    with_readers<Operation, Readers..., Constant>(moduli, a, b, c, out);
  } else {
    with_readers<Operation, Readers..., Varying>(moduli, a, b, c, out);
  }
}

HWY_INLINE V16 read_digits(ConstPlanes x, size_t i) {
  return x.stride == 0 ? hn::Set(d16, *x.data) : hn::LoadU(d16, x.data + i);
}

template <class Operation>
HWY_INLINE void digitwise(Moduli moduli, ConstPlanes a, ConstPlanes b, ConstPlanes c, Planes out) {
  if (!out.single()) return with_readers<Operation>(moduli, a, b, c, out);
  for (size_t i = 0; i < moduli.size(); i += lanes) {
    const V16 result = Operation::apply(read_digits(a, i), read_digits(b, i), read_digits(c, i),
                                        lane_moduli(moduli, i));
    store_blended(d16, result, out.data + i, moduli.size() - i);
  }
}

struct Add {
  static constexpr size_t operands = 2;
  static HWY_INLINE V16 apply(V16 a, V16 b, V16 /*c*/, const Modulus& m) {
    return centre(a + b, m);
  }
};

struct Subtract {
  static constexpr size_t operands = 2;
  static HWY_INLINE V16 apply(V16 a, V16 b, V16 /*c*/, const Modulus& m) {
    return centre(a - b, m);
  }
};

struct Multiply {
  static constexpr size_t operands = 2;
  static HWY_INLINE V16 apply(V16 a, V16 b, V16 /*c*/, const Modulus& m) { return times(a, b, m); }
};

struct MultiplyAdd {
  static constexpr size_t operands = 3;
  static HWY_INLINE V16 apply(V16 a, V16 b, V16 c, const Modulus& m) {
    return centre(times(a, b, m) + c, m);
  }
};

struct SubtractMultiply {
  static constexpr size_t operands = 3;
  // If b is small, `centre` may not reach the centre, but it does reach ±2^14.
  static HWY_INLINE V16 apply(V16 a, V16 b, V16 c, const Modulus& m) {
    return times(centre(a - b, m), c, m);
  }
};

void add(Moduli moduli, ConstPlanes a, ConstPlanes b, Planes out) {
  digitwise<Add>(moduli, a, b, b, out);
}

void subtract(Moduli moduli, ConstPlanes a, ConstPlanes b, Planes out) {
  digitwise<Subtract>(moduli, a, b, b, out);
}

void multiply(Moduli moduli, ConstPlanes a, ConstPlanes b, Planes out) {
  digitwise<Multiply>(moduli, a, b, b, out);
}

void multiply_add(Moduli moduli, ConstPlanes a, ConstPlanes b, ConstPlanes c, Planes out) {
  digitwise<MultiplyAdd>(moduli, a, b, c, out);
}

void subtract_multiply(Moduli moduli, ConstPlanes a, ConstPlanes b, ConstPlanes c, Planes out) {
  digitwise<SubtractMultiply>(moduli, a, b, c, out);
}

void matches(size_t digits, ConstPlanes x, const Digit* value, Digit* same) {
  if (x.single()) {
    *same = std::memcmp(x.data, value, digits * sizeof(Digit)) == 0 ? 1 : 0;
    return;
  }
  for (size_t e = 0; e < x.padded(); e += lanes) {
    V16 differing = hn::Zero(d16);
    for (size_t i = 0; i < digits; ++i) {
      differing = differing | (hn::LoadU(d16, x.plane(i) + e) ^ hn::Set(d16, value[i]));
    }
    hn::StoreU(hn::IfThenElseZero(differing == hn::Zero(d16), hn::Set(d16, 1)), d16, same + e);
  }
}
