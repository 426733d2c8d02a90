#include "spectral/eigenvalue.hpp"

#include "proof/ball_product.hpp"
#include "proof/cut.hpp"
#include "proof/rounding.hpp"

namespace sunzi::detail {

using std::size_t;

std::optional<Exact> Printing::operator()(const Ball& part,
                                          const std::function<bool(const Exact&)>& is_at) const {
  if (part.zero()) return Exact{};
  if (part.least().zero()) return is_at({}) ? std::optional(Exact{}) : std::nullopt;
  Balls x(1, 1, 1, part);
  if (roots) {
    const long bits = std::min(accuracy(part), std::max<long>(part.bits, bits_in(target)) + 64) + 8;
    const std::optional<Balls> inverse = reciprocal_root(x, bits);
    if (!inverse) return std::nullopt;
    x = product(x, *inverse, bits);
  }
  Store scratch;
  if (const auto value = rounded_ball(x[0], target, scratch.packer)) return unpacked(*value);
  if (accuracy(x[0]) < bits_in(target) + 40) return std::nullopt;
  const std::optional<Packed> longer = tie_in(x[0], target, scratch.packer);
  if (!longer) return std::nullopt;
  const Exact tie = unpacked(*longer);
  const Exact square{tie.numerator * tie.numerator, tie.denominator * tie.denominator,
                     2 * tie.exponent};
  if (!is_at(roots ? square : tie)) return std::nullopt;
  return unpacked(rounded_ball(x[0], target, scratch.packer, true).value());
}

bool is_near(const Ball& x, const Exact& t) {
  if (t.zero()) return x.least().zero();
  const long bits = std::min(accuracy(x), x.bits + 64L) + 16;
  const Exacts number = matrix_of(1, 1, std::vector{t});
  return sum(Balls(1, 1, 1, -x), cut_to_balls(number, bits), bits)[0].least().zero();
}

void sort_printed(std::vector<Eigenvalue>& values) {
  std::ranges::stable_sort(values, [](const Eigenvalue& a, const Eigenvalue& b) {
    for (const size_t p : {0U, 1U}) {
      if (const int order = compare(a.printed[p], b.printed[p]); order != 0) return order < 0;
    }
    const long bits =
        std::max({a.value[0].bits, a.value[1].bits, b.value[0].bits, b.value[1].bits});
    const Balls difference = sum(a.value, -b.value, bits + 64);
    const Ball& first = difference[0].least().zero() ? difference[1] : difference[0];
    return !first.least().zero() && first.negative();
  });
}

Exacts printed_column(std::span<const Eigenvalue> values) {
  return simplest(Exacts::of_parts(2, [&](size_t p) {
    std::vector<Exact> part;
    for (const Eigenvalue& x : values) part.insert(part.end(), x.multiplicity, x.printed[p]);
    const size_t count = part.size();
    return matrix_of(count, 1, std::move(part));
  }));
}

}  // namespace sunzi::detail
