#include "kernels/moduli.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sunzi::detail {

std::size_t product_budget(int m, int largest) {
  const std::int64_t limit =
      std::min<std::int64_t>(std::numeric_limits<std::int32_t>::max(), std::int64_t{m} << 21);
  const std::int64_t folded = (std::int64_t{std::abs(centred(1 << 16, m))} + 2) << 15;
  const std::int64_t start = std::int64_t{max_inner / 2} * std::abs(centred(1 << 15, m));
  const std::int64_t product = std::int64_t{m / 2} * largest;
  const auto products = static_cast<std::size_t>((limit - std::max(folded, start)) / product);
  return std::min(products, max_inner) / 2 * 2;
}

Moduli::Tables::Tables(std::span<const int> moduli) {
  for (std::size_t i = 0; i < moduli.size() + 2 * max_lanes; ++i) {
    const int m = i < moduli.size() ? moduli[i] : 2;
    const double ratio = 32768.0 / m;
    modulus.push_back(m);
    wrapped.push_back(static_cast<Digit>(m));
    ratio_high.push_back(static_cast<Digit>(std::lround(ratio)));
    ratio_low.push_back(static_cast<Digit>(std::lround((ratio - ratio_high.back()) * 32768)));
    fold.push_back(centred(1 << 16, m) * (1 << 16) + 1);
    const auto twice = [](int x) {
      return std::array{static_cast<Digit>(x), static_cast<Digit>(x)};
    };
    ranges.push_back({twice(m), twice(-(m / 2)), twice((m - 1) / 2)});
    bias.push_back(centred(1 << 15, m));
    inverse_f32.push_back(1.0F / static_cast<float>(m));
    inverse_f64.push_back(1.0 / m);
  }
}

}  // namespace sunzi::detail
