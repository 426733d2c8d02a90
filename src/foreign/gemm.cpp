#include "foreign/gemm.hpp"

#include "foreign/specials.hpp"
#include "product/exacts_product.hpp"
#include "product/matmul.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

bool is_power_of_two(const Exacts& number) {
  return number.parts() == 1 && number.cell(0, 0).places() == 1;
}

Exacts multiple_of(const Exacts& a, const Exacts& number) {
  if (!is_power_of_two(number)) return times_number(a, number);
  const Packed& factor = number.cell(0, 0);
  if (factor.exponent == 0 && !factor.negative()) return a;
  return copied_parts(a.rows(), a.columns(), a.parts(), [&](size_t i, size_t j, size_t p) {
    Packed x = part_of(a, i, j, p);
    if (x.zero()) return x;
    x.exponent += factor.exponent;
    x.tag = (x.tag ^ (factor.tag & Packed::negative_bit)) | binary_form;
    return x;
  });
}

/// The most bits of an entry once its line is scaled to integers.
long widest_line(const Exacts& a, Along along) {
  std::vector<Extent> lines(along == Along::rows ? a.rows() : a.columns(), {-endless, endless});
  long most = 0;
  for (size_t p = 0; p < a.parts(); ++p) {
    for (size_t i = 0; i < a.rows(); ++i) {
      for (size_t j = 0; const Packed& x : PackedView(a.part(p)).row(i)) {
        Extent& line = lines[along == Along::rows ? i : j++];
        if (x.zero()) continue;
        const Extent own = extent_of(x, Radix::two);
        line = {std::min(line.low, own.low), std::max(line.top, own.top)};
        most = std::max(most, line.top - line.low);
      }
    }
  }
  return most;
}

/// Takes rows that round as those of the result do.
using ResultRows = std::function<void(const Exacts& rows, size_t first)>;

void plain_product(const Exacts& a, const Exacts& b, const Target& target, const ResultRows& take) {
  if (a.parts() + b.parts() > 2) return take(product_of_all(std::array{a, b}, target), 0);
  size_t first = 0;
  chain_product(
      std::array<PackedView, 2>{a.part(0), b.part(0)}, target, Pieces::small,
      [&](const RationalMatrix& rows) { take(rows, std::exchange(first, first + rows.rows())); });
}

Exacts sums_for_rounding(const Exacts& x, const Exacts& y, size_t first_of_y,
                         const Target& target) {
  return Exacts::of_parts(std::max(x.parts(), y.parts()), [&](size_t p) {
    return packed_in_threads(
        x.rows(), x.columns(), tuning::gmp_entry_work, [&](size_t e, Packer& packer) {
          const size_t i = e / x.columns();
          const size_t j = e % x.columns();
          return sum_for_rounding(part_of(x, i, j, p), part_of(y, first_of_y + i, j, p), target,
                                  packer);
        });
  });
}

/// A·B + D as [A I]·[B; D], a few rows at a time, which the cut product settles like any other.
void bordered_product(const Exacts& a, const Exacts& b, const Exacts& d, const Target& target,
                      const ResultRows& take) {
  const size_t inner = a.columns();
  const size_t most = std::max(inner, tuning::band_least_rows);
  for (size_t first = 0; first < a.rows(); first += most) {
    const size_t rows = std::min(most, a.rows() - first);
    const Exacts left =
        copied_parts(rows, inner + rows, a.parts(), [&](size_t i, size_t k, size_t p) {
          if (k < inner) return part_of(a, first + i, k, p);
          return k - inner == i && p == 0 ? Packed::of(binary_form, 1, false, 0, 1) : Packed{};
        });
    const Exacts right =
        copied_parts(inner + rows, b.columns(), std::max(b.parts(), d.parts()),
                     [&](size_t k, size_t j, size_t p) {
                       return k < inner ? part_of(b, k, j, p) : part_of(d, first + k - inner, j, p);
                     });
    take(product_of_all(std::array{left, right}, target), first);
  }
}

/// α·A·B + D
void affine_product(const Exacts& alpha, const Exacts& a, const Exacts& b,
                    const std::optional<Exacts>& d, const Target& target, const ResultRows& take) {
  if (!d && is_power_of_two(alpha)) return plain_product(multiple_of(a, alpha), b, target, take);
  // A residual cancels as many bits as it keeps, so the exact product is seldom a waste.
  if (widest_line(a, Along::rows) + widest_line(b, Along::columns) <=
      4 * target.bits + tuning::exact_gemm_bits) {
    return plain_product(a, b, Target::binary(integer_precision),
                         [&](const Exacts& rows, size_t first) {
                           const Exacts x = multiple_of(rows, alpha);
                           take(d ? sums_for_rounding(x, *d, first, target) : x, first);
                         });
  }
  const Exacts left = multiple_of(a, alpha);
  d ? bordered_product(left, b, *d, target, take) : plain_product(left, b, target, take);
}

}  // namespace

void gemm(const Exacts& alpha, const ForeignView& a, const ForeignView& b, const Exacts& beta,
          const ForeignView& c) {
  product_shape(a.rows, a.columns, b.rows, b.columns);
  if (c.rows != a.rows || c.columns != b.columns) {
    throw std::invalid_argument(fmt::format("the product is {}x{}, and the matrix for it is {}x{}",
                                            a.rows, b.columns, c.rows, c.columns));
  }
  if (c.parts < std::max({a.parts, b.parts, alpha.parts(), beta.parts()}))
    throw std::invalid_argument("the product is complex, and the matrix for it is real");
  if (c.is_by_columns() && c.columns > 1)
    return gemm(alpha, b.transposed(), a.transposed(), beta, c.transposed());
  const std::vector<Target> targets = targets_of(c);
  if (targets.empty()) return;

  std::optional<Doubles> specials;
  const auto note_specials = [&](const Exacts& number, const Doubles& x) {
    if (c.type == NumberType::mpf || c.type == NumberType::mpz) throw NotFinite();
    if (!specials) specials.emplace(c.rows, c.columns, c.parts, 0.0);
    add_specials(number, x, *specials);
  };
  std::optional<Exacts> addend;
  if (!beta.is_zero(0, 0)) {
    const Reading old = read_all(c);
    if (!old.finite) note_specials(beta, signs_of(c, old.values));
    addend = multiple_of(old.values, simplest(beta));
  }
  if (alpha.is_zero(0, 0) || a.columns == 0) {
    write_rows(addend ? *addend : Exacts(RationalMatrix(c.rows, c.columns)), c);
  } else {
    const Reading left = read_all(a);
    const Reading right = read_all(b);
    if (!left.finite || !right.finite)
      note_specials(alpha, special_product(signs_of(a, left.values), signs_of(b, right.values)));
    for (const Target& target : targets) {
      affine_product(simplest(alpha), simplest(left.values), simplest(right.values), addend, target,
                     [&](const Exacts& rows, size_t first) {
                       write_rows(rows, c, first, targets.size() > 1 ? &target : nullptr);
                     });
    }
  }
  for (size_t e = 0; specials && e < specials->size(); ++e) {
    if ((*specials)[e] != 0)
      write_special(c, e / c.parts / c.columns, e / c.parts % c.columns, e % c.parts,
                    (*specials)[e]);
  }
}

}  // namespace sunzi::detail
