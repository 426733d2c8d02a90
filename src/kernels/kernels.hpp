// The operations that each CPU path supplies. Nothing above this table knows an instruction set.
// Unless stated, operands and results are centred digits, and `out` may be one of the operands.
#pragma once

#include <array>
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
  /// The product of a block of A and a block of B, into its block of C. In: one modulus.
  [[nodiscard]] Product part(std::size_t row, std::size_t k, std::size_t column, std::size_t height,
                             std::size_t length, std::size_t width) const {
    return {moduli,   a + row * a_stride + k,
            a_stride, b + k * b_stride + column,
            b_stride, c + row * c_stride + column,
            c_stride, height,
            length,   width,
            budget,   accumulate};
  }
};

/// C −= A·B on matrices whose entries have a digit for each modulus, side by side. The moduli are
/// odd, and a multiple of `Kernels::lanes`. Strides are those of the rows, in digits.
struct LaneProduct {
  Moduli moduli;
  std::size_t budget;
  const Digit* a;
  std::size_t a_stride;
  const Digit* b;
  std::size_t b_stride;
  Digit* c;
  std::size_t c_stride;
  std::size_t rows;
  std::size_t inner;
  std::size_t columns;
};

/// Such entries, `step` digits apart. With a step of 0, one stands for all.
template <class T>
struct Strided {
  T* data;
  std::size_t step;

  T* operator[](std::size_t e) const { return data + e * step; }
  operator Strided<const T>() const { return {data, step}; }
};

/// Integer e is Σ limbs[starts[e] + k]·2^(13·k). Each has an even number of limbs below 2^13 in
/// size.
inline constexpr int short_limb_bits = 13;
struct ShortLimbs {
  const Digit* limbs;
  std::span<const std::size_t> starts;
  std::size_t longest;
};

/// A matrix of digits with one modulus, as four quarters of these rows and columns.
template <class T>
struct Quarters {
  T* data;
  std::size_t stride;
  std::size_t rows;
  std::size_t columns;
};

/// Matrices of a quarter's shape, whose rows are padded to whole vectors.
struct Parts {
  std::array<Digit*, 4> data;
  std::size_t stride;
};

/// The reverse converter's table holds limbs of this many bits, or in this decimal radix. A group
/// of them is a word.
inline constexpr int limb_bits = 32;
inline constexpr std::int32_t decimal_limb = 100'000'000;
inline constexpr std::size_t limb_group = 2;

/// What a text may have that its readers must look for.
inline constexpr unsigned odd_bytes = 1;      ///< outside ASCII, zero, or '\r'
inline constexpr unsigned comment_marks = 2;  ///< one of ! " # $ % /
inline constexpr unsigned leading_zeros = 4;  ///< a comma or a space, '0', and a digit

/// The digits of `high` and then `low`, which lie in that order in one text unless one is empty,
/// and where their words go.
struct WrittenDigits {
  std::string_view high;
  std::string_view low;
  std::uint64_t* words;
};

/// `write_words` works on a multiple of this many.
inline constexpr std::size_t written_words = 8;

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

  /// Writes ξᵢ = xᵢ·weights[i], and after them the nearest integer α to Σ ξᵢ/mᵢ. Returns false if
  /// a sum is within about fraction_error of a half; α is then of no use.
  bool (*decompose)(Moduli, ConstPlanes x, const Digit* weights, Planes terms);

  void (*product)(const Product&);
  /// The product with one modulus and one column, which is contiguous: b_stride and columns are 1.
  void (*dots)(const Product&);
  /// The single out[j] = Σ table(j, i)·x[i] mod mⱼ, for i < inner. The entries (j, i) and
  /// (j, i + 1), i even, are table[i·stride + 2j] and its neighbour. x has an even length.
  void (*single_product)(Moduli, const Digit* table, std::size_t stride, const Digit* x,
                         std::size_t inner, std::size_t budget, Digit* out);

  /// S1 … S4 from A, and T1 … T4 from B; strassen-inl.hpp has the formulas.
  void (*strassen_left)(Moduli, Quarters<const Digit> a, Parts s);
  void (*strassen_right)(Moduli, Quarters<const Digit> b, Parts t);
  /// C from P2 … P5 in its own quarters, and P1, P6 and P7.
  void (*strassen_join)(Moduli, Quarters<Digit> c, Parts p);
  /// Of a matrix with these rows and columns. Writes the result's entries and nothing else.
  void (*transpose)(const Digit* from, std::size_t from_stride, Digit* to, std::size_t to_stride,
                    std::size_t rows, std::size_t columns);

  /// Writes each of 32 entries as 4·count signed limbs of 16 bits, `stride` apart. Word w of entry
  /// e is words[32·w + e], and signs[e] is −1 or 0. Decimal words are split each on its own. Binary
  /// ones carry into the next, so the last must be below 2^62.
  void (*split_words)(const std::uint64_t* words, std::size_t count, const Digit* signs,
                      bool decimal, Digit* limbs, std::size_t stride);

  /// sums[32·l + e] = Σ xᵢ·limb(i, l), unreduced, for the first 32 entries of the array x. In the
  /// first `kept` groups, it is added to what is there.
  /// limb(i, l) is table[((l / 2)·digits + i)·2 + l % 2], an integer of size at most 2^31.
  void (*limb_sums)(ConstPlanes x, std::size_t digits, const double* table, std::size_t groups,
                    std::size_t kept, std::int64_t* sums);
  /// Carries X = Σ sums[count·l + e]·2^(32·l), which fits the words in two's complement, for a
  /// count of 1 or 32. Leaves word w of |X| in sums[count·w + e], and GMP's signed size in
  /// sizes[e].
  void (*carry_limbs)(std::int64_t* sums, std::size_t words, std::size_t count,
                      std::int64_t* sizes);
  /// The same for 32 entries in the radix 10^8, into words of 16 decimal digits. In: |sums| < 2^50.
  void (*carry_decimal_limbs)(std::int64_t* sums, std::size_t words, std::int64_t* sizes);

  unsigned (*text_marks)(std::string_view text);
  /// Sets bit i % 8 of bits[i / 8] unless character i is a decimal digit, and those after the last
  /// in its byte.
  void (*mark_others)(std::string_view text, std::uint8_t* bits);
  /// Writes each number as words of 16 digits, lowest first. The text may be read from `begin` on.
  void (*read_words)(std::span<const WrittenDigits> numbers, const char* begin);
  /// Writes 16 digits for each word. Reads and writes up to a multiple of written_words.
  void (*write_words)(const std::uint64_t* words, std::size_t count, char* text);

  /// For entries whose digits lie side by side, in a multiple of this many.
  std::size_t lanes;
  void (*subtract_lane_product)(const LaneProduct&);
  void (*multiply_lanes)(Moduli, Strided<const Digit> a, Strided<const Digit> b, Strided<Digit> out,
                         std::size_t count);
  /// Of one entry, modulo primes. 0 stays 0.
  void (*invert_lanes)(Moduli, Digit* x);
  /// In: the budget for factors up to 2^13, and 32 digits of scratch for each limb of the longest.
  void (*reduce_to_lanes)(Moduli, std::size_t budget, const ShortLimbs& x, Digit* scratch,
                          Digit* out);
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
