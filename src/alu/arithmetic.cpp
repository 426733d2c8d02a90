#include "alu/arithmetic.hpp"

#include <cmath>

#include "alu/blocks.hpp"
#include "alu/checked.hpp"
#include "alu/normalise.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using Kernel = void (*)(Moduli, ConstPlanes, ConstPlanes, Planes);

double product_bound(double a, double b) { return a + b; }

Residues digitwise(Kernel kernel, const Residues& a, const Residues& b, double bound,
                   std::string_view what) {
  return checked(a, b, common_count(a, b), bound, what,
                 [kernel](const Base& base, ConstPlanes x, ConstPlanes y, Planes out) {
                   if (out.count <= tuning::block_least_entries) {
                     return kernel(base.moduli(), x, y, out);
                   }
                   // Whole planes, which stream from memory better than blocks do.
                   const auto digits = static_cast<double>(base.size() * out.count);
                   parallel_for(base.size(), tuning::digitwise_work * digits, [&](size_t i) {
                     kernel(base.moduli().slice(i, 1), x.from(i), y.from(i), out.from(i));
                   });
                 });
}

}  // namespace

double sum_bound(double a, double b) {
  const double larger = std::max(a, b);
  const double gap = larger - std::min(a, b);  // NaN if both are zero_bound
  return gap < 40 ? larger + std::log2(1 + std::exp2(-gap)) : larger;
}

Residues operator+(const Residues& a, const Residues& b) {
  return digitwise(kernels().add, a, b, result_bound(a, b, sum_bound), "a sum");
}

Residues operator-(const Residues& a, const Residues& b) {
  return digitwise(kernels().subtract, a, b, result_bound(a, b, sum_bound), "a difference");
}

Residues operator-(const Residues& a) { return zeros(a.system(), 1) - a; }

Residues operator*(const Residues& a, const Residues& b) {
  return digitwise(kernels().multiply, a, b, result_bound(a, b, product_bound), "a product");
}

Residues multiply_fractions(const Residues& a, const Residues& b) {
  const double bound = result_bound(a, b, product_bound);
  if (base_of(a).holds(bound)) return proven_multiply_fractions(a, b, bound);
  return normalise(digitwise(kernels().multiply, a, b, bound, "a product"));
}

Residues proven_multiply_add(const Residues& a, const Residues& b, const Residues& c,
                             double bound) {
  Residues result(a.system(), c.count() == 1 ? common_count(a, b) : c.count(), bound);
  kernels().multiply_add(base_of(a).moduli(), planes(a), planes(b), planes(c), planes(result));
  return result;
}

Residues wrapping_subtract(const Residues& a, const Residues& b) {
  Residues result(a.system(), common_count(a, b), sum_bound(a.bound(), b.bound()) + bits_slack);
  kernels().subtract(base_of(a).moduli(), planes(a), planes(b), planes(result));
  return result;
}

Residues proven_multiply_fractions(const Residues& a, const Residues& b, double bound) {
  const System& system = *a.system();
  Residues result(a.system(), common_count(a, b), normalised_bound(system, bound));
  for_blocks(result.count(), system.digits(), table_work(system.digits()),
             [&](size_t first, size_t length) {
               const Planes block = planes(result).entries(first, length);
               kernels().multiply(system.all()->moduli(), planes(a).entries(first, length),
                                  planes(b).entries(first, length), block);
               normalise(system, block, bound);
             });
  return result;
}

}  // namespace sunzi::detail
