// The path for any CPU: each kernel as its definition, with exact integer remainders.
#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/paths.hpp"
#include "kernels/portable_lanes.hpp"
#include "kernels/portable_text.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

template <class Operation>
void digitwise(Moduli moduli, Planes out, const Operation& operation) {
  for (size_t i = 0; i < moduli.size(); ++i) {
    const int m = moduli[i];
    for (size_t e = 0; e < out.padded(); ++e) out.at(i, e) = centred(operation(i, e), m);
  }
}

void add(Moduli moduli, ConstPlanes a, ConstPlanes b, Planes out) {
  digitwise(moduli, out, [&](size_t i, size_t e) { return a.at(i, e) + b.at(i, e); });
}

void subtract(Moduli moduli, ConstPlanes a, ConstPlanes b, Planes out) {
  digitwise(moduli, out, [&](size_t i, size_t e) { return a.at(i, e) - b.at(i, e); });
}

void multiply(Moduli moduli, ConstPlanes a, ConstPlanes b, Planes out) {
  digitwise(moduli, out, [&](size_t i, size_t e) { return a.at(i, e) * b.at(i, e); });
}

void multiply_add(Moduli moduli, ConstPlanes a, ConstPlanes b, ConstPlanes c, Planes out) {
  digitwise(moduli, out, [&](size_t i, size_t e) { return a.at(i, e) * b.at(i, e) + c.at(i, e); });
}

void subtract_multiply(Moduli moduli, ConstPlanes a, ConstPlanes b, ConstPlanes c, Planes out) {
  digitwise(moduli, out,
            [&](size_t i, size_t e) { return (a.at(i, e) - b.at(i, e)) * c.at(i, e); });
}

void matches(size_t digits, ConstPlanes x, const Digit* value, Digit* same) {
  std::fill_n(same, x.padded(), 1);
  for (size_t i = 0; i < digits; ++i) {
    for (size_t e = 0; e < x.padded(); ++e) {
      if (x.at(i, e) != value[i]) same[e] = 0;
    }
  }
}

double sum_fractions(Moduli moduli, ConstPlanes x, Digit* whole, double* rest) {
  std::fill_n(rest, x.padded(), 0.0);
  for (size_t i = 0; i < moduli.size(); ++i) {
    const double inverse = moduli.inverse_f64()[i];
    for (size_t e = 0; e < x.padded(); ++e) rest[e] += x.plane(i)[e] * inverse;
  }
  double largest = 0;
  for (size_t e = 0; e < x.padded(); ++e) {
    whole[e] = static_cast<Digit>(std::lround(rest[e]));
    rest[e] -= whole[e];
    if (e < x.count) largest = std::max(largest, std::abs(rest[e]));
  }
  return largest;
}

bool decompose(Moduli moduli, ConstPlanes x, const Digit* weights, Planes terms) {
  multiply(moduli, x, {weights, 1, 1}, terms);
  std::vector<double> rest(x.padded());
  return sum_fractions(moduli, terms, terms.plane(moduli.size()), rest.data()) <
         0.5 - fraction_error(moduli.size());
}

void product(const Product& p) {
  std::array<std::int64_t, 64> sums{};
  for (size_t first = 0; first < p.columns; first += sums.size()) {
    const size_t width = std::min(sums.size(), p.columns - first);
    for (size_t row = 0; row < p.rows; ++row) {
      Digit* c = p.c + row * p.c_stride + first;
      for (size_t j = 0; j < width; ++j) sums[j] = p.accumulate ? c[j] : 0;
      for (size_t k = 0; k < p.inner; ++k) {
        const Digit a = p.a[row * p.a_stride + k];
        const Digit* b = p.b + k * p.b_stride + first;
        for (size_t j = 0; j < width; ++j) sums[j] += static_cast<std::int32_t>(a * b[j]);
      }
      const int m = p.moduli[row * p.modulus_step()];
      for (size_t j = 0; j < width; ++j) c[j] = centred(sums[j], m);
    }
  }
}

void single_product(Moduli moduli, const Digit* table, size_t stride, const Digit* x, size_t inner,
                    size_t /*budget*/, Digit* out) {
  for (size_t j = 0; j < moduli.size(); ++j) {
    std::int64_t sum = 0;
    for (size_t i = 0; i < inner; ++i) {
      sum += std::int64_t{table[(i - i % 2) * stride + 2 * j + i % 2]} * x[i];
    }
    out[j] = centred(sum, moduli[j]);
  }
}

void split_words(const std::uint64_t* words, size_t count, const Digit* signs, bool decimal,
                 Digit* limbs, size_t stride) {
  for (size_t e = 0; e < max_lanes; ++e) {
    int carry = 0;
    for (size_t l = 0; l < 4 * count; ++l) {
      if (decimal && l % 4 == 0) carry = 0;
      const int limb = static_cast<std::uint16_t>(words[l / 4 * max_lanes + e] >> (l % 4 * 16));
      const int sum = (signs[e] < 0 ? -limb : limb) + carry;
      limbs[l * stride + e] = static_cast<Digit>(sum);
      carry = (sum - limbs[l * stride + e]) / 65536;
    }
  }
}

void limb_sums(ConstPlanes x, size_t digits, const double* table, size_t groups, size_t kept,
               std::int64_t* sums) {
  std::fill(sums + kept * limb_group * max_lanes, sums + groups * limb_group * max_lanes, 0);
  for (size_t l = 0; l < groups * limb_group; ++l) {
    for (size_t i = 0; i < digits; ++i) {
      const auto limb = static_cast<std::int64_t>(
          table[(l / limb_group * digits + i) * limb_group + l % limb_group]);
      for (size_t e = 0; e < max_lanes; ++e) sums[l * max_lanes + e] += limb * x.plane(i)[e];
    }
  }
}

void carry_limbs(std::int64_t* sums, size_t words, size_t count, std::int64_t* sizes) {
  for (size_t e = 0; e < count; ++e, ++sums) {
    std::int64_t carry = 0;
    for (size_t w = 0; w < words; ++w) {
      const std::int64_t low = sums[2 * w * count] + carry;
      const std::int64_t high = sums[(2 * w + 1) * count] + (low >> limb_bits);
      sums[w * count] = (low & 0xFFFF'FFFF) | high << limb_bits;
      carry = high >> limb_bits;
    }
    const bool negative = carry < 0;
    sizes[e] = 0;
    for (size_t w = 0; w < words; ++w) {
      // Negation keeps the zeros below the lowest word that has a bit, and inverts all above it.
      const auto word = static_cast<std::uint64_t>(sums[w * count]);
      if (negative) sums[w * count] = static_cast<std::int64_t>(sizes[e] == 0 ? 0 - word : ~word);
      if (sums[w * count] != 0) sizes[e] = static_cast<std::int64_t>(w + 1);
    }
    if (negative) sizes[e] = -sizes[e];
  }
}

void carry_decimal_limbs(std::int64_t* sums, size_t words, std::int64_t* sizes) {
  for (size_t e = 0; e < max_lanes; ++e, ++sums) {
    const auto carry_all = [&](std::int64_t sign) {
      std::int64_t carry = 0;
      for (size_t l = 0; l < 2 * words; ++l) {
        const std::int64_t sum = sign * sums[l * max_lanes] + carry;
        carry = sum / decimal_limb - (sum % decimal_limb < 0 ? 1 : 0);
        sums[l * max_lanes] = sum - carry * decimal_limb;
      }
      return carry;
    };
    const bool negative = carry_all(1) < 0;
    if (negative) carry_all(-1);
    sizes[e] = 0;
    for (size_t w = 0; w < words; ++w) {
      sums[w * max_lanes] = sums[2 * w * max_lanes] + sums[(2 * w + 1) * max_lanes] * decimal_limb;
      if (sums[w * max_lanes] != 0) sizes[e] = static_cast<std::int64_t>(w + 1);
    }
    if (negative) sizes[e] = -sizes[e];
  }
}

void transpose(const Digit* from, size_t from_stride, Digit* to, size_t to_stride, size_t rows,
               size_t columns) {
  for (size_t r = 0; r < rows; ++r) {
    for (size_t c = 0; c < columns; ++c) to[c * to_stride + r] = from[r * from_stride + c];
  }
}

class Ring {
 public:
  static constexpr size_t width = 1;
  explicit Ring(Moduli modulus) : m_(modulus[0]) {}

  static Digit load(const Digit* from) { return *from; }
  static void store(Digit x, Digit* to, size_t /*count*/ = 1) { *to = x; }
  [[nodiscard]] Digit add(Digit a, Digit b) const { return centred(a + b, m_); }
  [[nodiscard]] Digit subtract(Digit a, Digit b) const { return centred(a - b, m_); }

 private:
  int m_;
};

#include "kernels/strassen-inl.hpp"

}  // namespace

const Kernels& portable_kernels() {
  static constexpr Kernels path{"portable",
                                add,
                                subtract,
                                multiply,
                                multiply_add,
                                subtract_multiply,
                                matches,
                                sum_fractions,
                                decompose,
                                product,
                                product,
                                single_product,
                                strassen_split<true>,
                                strassen_split<false>,
                                strassen_join,
                                transpose,
                                split_words,
                                limb_sums,
                                carry_limbs,
                                carry_decimal_limbs,
                                portable::text_marks,
                                portable::mark_others,
                                portable::read_words,
                                portable::write_words,
                                16,
                                portable::subtract_lane_product,
                                portable::multiply_lanes,
                                portable::invert_lanes,
                                portable::reduce_to_lanes};
  return path;
}

}  // namespace sunzi::detail
