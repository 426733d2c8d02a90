// The operations that each CPU path supplies. Nothing above this table knows an instruction set.
// Unless stated, operands and results are centred digits, and `out` may be one of the operands.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "kernels/moduli.hpp"
#include "kernels/planes.hpp"

namespace sunzi::detail {

/// C = A·B or C += A·B on row-major matrices of digits. Writes C's entries and nothing else.
struct Product {
  Moduli moduli;  ///< one for the whole product, or one for each row
  const Digit* a;
  std::size_t a_stride;
  const Digit* b;  ///< any int16 that the budget allows
  std::size_t b_stride;
  Digit* c;
  std::size_t c_stride;
  std::size_t rows;
  std::size_t inner;  ///< at least 1; at most max_inner, except in `dots`
  std::size_t columns;
  std::size_t budget;  ///< the least product_budget of the rows
  bool accumulate;

  [[nodiscard]] std::size_t modulus_step() const { return moduli.size() == 1 ? 0 : 1; }
};

/// The reverse converter's table holds limbs of this many bits, in groups of this many.
inline constexpr int limb_bits = 32;
inline constexpr std::size_t limb_group = 4;

struct Kernels {
  std::string_view name;

  /// Digit by digit, with `out` an array or a single. Only `a` of the last two may be small.
  void (*add)(Moduli, ConstPlanes a, ConstPlanes b, Planes out);
  void (*subtract)(Moduli, ConstPlanes a, ConstPlanes b, Planes out);
  void (*multiply)(Moduli, ConstPlanes a, ConstPlanes b, Planes out);
  /// a·b + c
  void (*multiply_add)(Moduli, ConstPlanes a, ConstPlanes b, ConstPlanes c, Planes out);
  /// (a − b)·c, where b may be small.
  void (*subtract_multiply)(Moduli, ConstPlanes a, ConstPlanes b, ConstPlanes c, Planes out);

  /// Sets same[e] to 1 where entry e of x equals the single `value`, and to 0 elsewhere.
  void (*matches)(std::size_t digits, ConstPlanes x, const Digit* value, Digit* same);

  /// Splits Σ xᵢ/mᵢ of each entry into whole[e] + rest[e], |rest[e]| ≤ 1/2, to within
  /// fraction_error. Returns the largest |rest[e]|. Both outputs have x.padded() places.
  double (*sum_fractions)(Moduli, ConstPlanes x, Digit* whole, double* rest);

  void (*product)(const Product&);
  /// The product with one column, which is contiguous: b_stride and columns are 1.
  void (*dots)(const Product&);
  /// The single out[j] = Σ table(j, i)·x[i] mod mⱼ, for i < inner. The entries (j, i) and
  /// (j, i + 1), i even, are table[i·stride + 2j] and its neighbour. x has an even length.
  void (*single_product)(Moduli, const Digit* table, std::size_t stride, const Digit* x,
                         std::size_t inner, std::size_t budget, Digit* out);

  /// sums[32·l + e] = Σ xᵢ·limb(i, l), unreduced, for the first 32 entries of the array x.
  /// limb(i, l) is table[((l / 4)·digits + i)·4 + l % 4], an integer of size at most 2^31.
  void (*limb_sums)(ConstPlanes x, std::size_t digits, const double* table, std::size_t groups,
                    std::int64_t* sums);
};

/// Each of n terms is at most 1/2 and carries two roundings; each of n partial sums is at most n/2
/// and carries one. The bound holds for any order of summation, fused or not.
constexpr double fraction_error(std::size_t digits) {
  return static_cast<double>((digits + 2) * (digits + 2)) * 0x1p-53;
}

/// The paths that this CPU can run, fastest first. The last is the portable one.
std::span<const Kernels* const> available_kernels();

/// The path in use: the one that SUNZI_KERNEL names, or else the fastest.
const Kernels& kernels();

/// Forces a path. Throws std::invalid_argument if this CPU has none of that name.
void use_kernels(std::string_view name);

}  // namespace sunzi::detail
