#include "matrix/product.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "alu/blocks.hpp"
#include "alu/checked.hpp"
#include "alu/extend.hpp"
#include "alu/normalise.hpp"
#include "convert/rational.hpp"
#include "matrix/plane_product.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The system with only the whole digits that sums within the bound need.
SystemPtr narrowed(const SystemPtr& system, double bound) {
  const std::vector<int>& moduli = system->all()->list();
  size_t digits = moduli.size();
  // Steps of 1.5% at most, so that nearby bounds share their tables.
  const size_t step = digits / 64 + 1;
  for (double bits = system->all()->bits(); digits > system->fraction_digits() + step;
       digits -= step) {
    for (size_t i = digits - step; i < digits; ++i) bits -= std::log2(moduli[i]) + bits_slack;
    if (bits - 2 <= bound) break;
  }
  if (digits == moduli.size()) return system;
  static Cache<std::string, System> cache;
  const std::string name = fmt::format("{}-{}", system->name(), moduli.size() - digits);
  return cache.get(name, [&] {
    return std::make_shared<System>(name, std::vector(moduli.data(), moduli.data() + digits),
                                    system->fraction_digits());
  });
}

double sums_bound(const Residues& a, const Residues& b, Shape shape) {
  const double terms = std::log2(static_cast<double>(shape.inner));
  return result_bound(a, b, [&](double x, double y) { return x + y + terms; });
}

}  // namespace

Product plane_of(const Base& base, size_t i, Shape shape, const Digit* a, const Digit* b,
                 Digit* c) {
  return {base.moduli().slice(i, 1),
          a,
          shape.inner,
          b,
          shape.columns,
          c,
          shape.columns,
          shape.rows,
          shape.inner,
          shape.columns,
          base.budget(i),
          false};
}

void plane_products(const Base& base, Shape shape, ConstPlanes a, ConstPlanes b, Planes c) {
  if (shape.rows == 0 || shape.columns == 0) return;
  if (shape.inner == 0) {
    std::fill_n(c.data, base.size() * c.stride, 0);
    return;
  }
  plane_products(base, shape, a, b, c, 0, base.size());
}

void plane_products(const Base& base, Shape shape, ConstPlanes a, ConstPlanes b, Planes c,
                    size_t first, size_t count) {
  const double work = static_cast<double>(count * shape.rows) * static_cast<double>(shape.inner) *
                      static_cast<double>(std::max<size_t>(shape.columns, 4));
  if (work <
      tuning::direct_work * static_cast<double>(count)) {  // choosing would cost more than the tile
    const Kernels& lanes = kernels();
    for (size_t i = first; i < first + count; ++i)
      lanes.product(plane_of(base, i, shape, a.plane(i), b.plane(i), c.plane(i)));
    return;
  }
  // Each thread takes whole planes, and they share the rows of those that are left over.
  const size_t threads = work < tuning::parallel_work ? 1 : thread_count();
  const size_t shared = count % threads;
  const size_t whole = count - shared;
  const size_t run =
      round_up(ceil_div(shape.rows, threads / std::gcd(threads, shared)), tuning::shared_rows);
  const size_t runs = ceil_div(shape.rows, run);
  const bool may_be_symmetric = std::min(shape.rows, shape.inner) >= tuning::symmetric_side;
  parallel_for(whole + shared * runs, work, [&](size_t task) {
    const size_t i = first + (task < whole ? task : whole + (task - whole) / runs);
    Product p = plane_of(base, i, shape, a.plane(i), b.plane(i), c.plane(i));
    if (task >= whole) {
      const size_t row = (task - whole) % runs * run;
      p = p.part(row, 0, 0, std::min(run, p.rows - row), p.inner, p.columns);
    }
    if (may_be_symmetric && is_symmetric_product(p)) return symmetric_product(p);
    const size_t next = std::min(i + threads, base.size() - 1);
    const Product after = plane_of(base, next, shape, a.plane(next), b.plane(next), nullptr);
    plane_product(p, next > i ? &after : nullptr);
  });
}

Residues product_sums(const Residues& a, const Residues& b, Shape shape) {
  return checked(a, b, entry_count(shape.rows, shape.columns), sums_bound(a, b, shape),
                 "a product sum", [&](const Base& base, ConstPlanes x, ConstPlanes y, Planes out) {
                   plane_products(base, shape, x, y, out);
                 });
}

Residues rounded_product(const Residues& a, const Residues& b, Shape shape) {
  const System& system = *a.system();
  const size_t count = entry_count(shape.rows, shape.columns);
  if (static_cast<double>(count * system.digits()) * static_cast<double>(shape.inner) <
      tuning::parallel_work)
    return normalise(product_sums(a, b, shape));

  // Narrow operands need fewer planes. The others follow from the result, by base extension.
  const double bound = sums_bound(a, b, shape);
  const SystemPtr narrow = narrowed(a.system(), bound);
  const std::vector<int>& moduli = system.all()->list();
  const auto spared = static_cast<double>(system.digits() - narrow->digits());
  const auto read = static_cast<double>(narrow->whole()->size());
  const auto saved = static_cast<double>(shape.inner + 2 * system.fraction_digits());
  if (spared * saved <= read * (spared + tuning::extension_work))
    return normalise(product_sums(a, b, shape));

  const auto rest = Extension::of(
      narrow->whole(), Base::of({moduli.data() + narrow->digits(), moduli.data() + moduli.size()}));
  Residues c(a.system(), count,
             system.fraction_digits() == 0 ? bound : normalised_bound(system, bound));
  plane_products(*narrow->all(), shape, planes(a), planes(b), planes(c));
  for_blocks(count, system.digits(), table_work(system.digits()), [&](size_t first, size_t length) {
    const Planes block = planes(c).entries(first, length);
    PerEntry<Digit> unused(block);
    expect_next_block(planes(c), system.digits(), first, length);
    normalise(*narrow, block, bound);
    extend(*rest, block.from(system.fraction_digits()), block.from(narrow->digits()),
           unused.data());
  });
  return c;
}

Residues transposed(const Residues& x, size_t rows, size_t columns) {
  Residues result(x.system(), x.count(), x.bound());
  if (x.count() == 0) return result;
  const size_t digits = x.system()->digits();
  parallel_for(digits, 16 * static_cast<double>(digits * x.count()), [&](size_t i) {
    kernels().transpose(planes(x).plane(i), columns, planes(result).plane(i), rows, rows, columns);
  });
  return result;
}

Shape product_shape(size_t a_rows, size_t a_columns, size_t b_rows, size_t b_columns) {
  if (a_columns != b_rows) {
    throw std::invalid_argument(fmt::format(
        "cannot multiply {}x{} by {}x{}: the first needs as many columns as the second has rows",
        a_rows, a_columns, b_rows, b_columns));
  }
  return {a_rows, a_columns, b_columns};
}

}  // namespace sunzi::detail
