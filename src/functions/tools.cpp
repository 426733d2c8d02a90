#include "functions/tools.hpp"

#include <cmath>
#include <mutex>

#include "alu/blocks.hpp"

namespace sunzi::detail {

using std::size_t;

Residues from_estimates(const SystemPtr& system, size_t count,
                        const std::function<Estimate(size_t)>& seed) {
  return forward_integers(system, count, [&](size_t e, mpz_class& x) -> const mpz_class& {
    const Estimate estimate = seed(e);
    int exponent = 0;
    const double mantissa = std::frexp(estimate.mantissa, &exponent);
    const long bits = exponent + estimate.exponent;
    x = std::lround(std::scalbln(mantissa, std::min(bits, 53L)));
    if (bits > 53) x <<= static_cast<mp_bitcnt_t>(bits - 53);
    return x;
  });
}

int doublings(double have, double want) {
  return want <= have ? 0 : static_cast<int>(std::ceil(std::log2(want / have)));
}

Residues map_blocks(const SystemPtr& system, std::initializer_list<const Residues*> operands,
                    const BlockFunction& function) {
  size_t count = 1;
  for (const Residues* x : operands) count = x->count() == 1 ? count : x->count();
  const auto run = [&](size_t first, size_t length) {
    std::vector<Residues> blocks;
    for (const Residues* x : operands) {
      blocks.push_back(x->count() == 1 ? broadcast(*x, length) : take(*x, first, length));
    }
    return function(blocks);
  };
  if (count == 1) return run(0, 1);

  Residues result(system, count, zero_bound);
  std::mutex mutex;
  const size_t digits = system->digits();
  for_blocks(count, tuning::function_temporaries * digits, 20 * table_work(digits),
             [&](size_t first, size_t length) {
               const Residues block = run(first, length);
               const std::lock_guard lock(mutex);
               put(result, first, block);
             });
  return result;
}

}  // namespace sunzi::detail
