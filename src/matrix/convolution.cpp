// A run of outputs is a matrix with 32 in a row. Row r is the product of the samples from 32·r on,
// which the tile reads in place, with one Toeplitz matrix of the taps.
#include "matrix/convolution.hpp"

#include <algorithm>
#include <cmath>

#include "alu/checked.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Copies from[first] … from[first + length − 1], with zeros for whatever is outside `from`.
void copy_padded(std::span<const Digit> from, long first, size_t length, Digit* to) {
  std::fill_n(to, length, 0);
  const long begin = std::max(first, 0L);
  const long end = std::min(first + static_cast<long>(length), static_cast<long>(from.size()));
  if (begin < end) std::copy(from.data() + begin, from.data() + end, to + (begin - first));
}

/// The outputs from `first` on, modulo one modulus.
void convolve_run(Moduli modulus, size_t budget, std::span<const Digit> taps,
                  std::span<const Digit> x, size_t first, std::span<Digit> out) {
  const size_t rows = ceil_div(out.size(), max_lanes);
  const size_t lags = std::min(taps.size(), first + out.size());
  const size_t inner = lags + max_lanes - 1;
  const size_t run = even_run(inner, max_inner);
  const Storage window(rows * max_lanes + run);
  const Storage toeplitz(run * max_lanes);
  const Storage sums(rows * max_lanes);
  for (size_t k = 0; k < inner; k += run) {
    const long lag = static_cast<long>(lags - 1) - static_cast<long>(k);
    const size_t length = std::min(run, inner - k);
    copy_padded(x, static_cast<long>(first) - lag, rows * max_lanes + run, window.data());
    for (size_t r = 0; r < length; ++r) {
      copy_padded(taps, lag - static_cast<long>(r), max_lanes, toeplitz.data() + r * max_lanes);
    }
    kernels().product({modulus, window.data(), max_lanes, toeplitz.data(), max_lanes, sums.data(),
                       max_lanes, rows, length, max_lanes, budget, k > 0});
  }
  std::copy_n(sums.data(), out.size(), out.data());
}

}  // namespace

Residues convolution_sums(const Residues& taps, const Residues& x, size_t first) {
  require_same_format(taps, x);
  const size_t count = x.count() - first;
  if (count == 0 || taps.count() == 0) return zeros(x.system(), count);
  const auto length = static_cast<double>(taps.count());
  const double bound =
      result_bound(taps, x, [&](double a, double b) { return a + b + std::log2(length); });
  const size_t run = even_run(count, tuning::filter_outputs, max_lanes);
  const size_t runs = ceil_div(count, run);
  return checked(taps, x, count, bound, "a filter's product sum",
                 [&](const Base& base, ConstPlanes h, ConstPlanes samples, Planes out) {
                   const double work =
                       static_cast<double>(base.size() * count) * (length + max_lanes);
                   parallel_for(base.size() * runs, work, [&](size_t task) {
                     const size_t i = task / runs;
                     const size_t start = task % runs * run;
                     convolve_run(base.moduli().slice(i, 1), base.budget(i), {h.plane(i), h.count},
                                  {samples.plane(i), samples.count}, first + start,
                                  {out.plane(i) + start, std::min(run, count - start)});
                   });
                 });
}

}  // namespace sunzi::detail
