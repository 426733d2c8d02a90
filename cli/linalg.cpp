// The commands with proven digits, and the pictures of their spectra.
#include <fmt/core.h>

#include <cmath>

#include "commands.hpp"
#include "front/proven.hpp"
#include "study/plot.hpp"

namespace sunzi::cli {
namespace {

using detail::Exacts;
using study::Axis;

double log_size(const detail::Packed& x) { return bits_of(x) * std::log10(2.0); }

/// In a unit that doubles can hold.
study::Plot in_the_plane(const Exacts& values, const std::string& title) {
  double most = -HUGE_VAL;
  for (std::size_t k = 0; k < values.rows() * values.parts(); ++k)
    most = std::max(most, log_size(values.cell(k / values.parts(), k % values.parts())));
  const double tens = std::isinf(most) || std::abs(most) < 6 ? 0 : std::floor(most);
  const std::string unit = tens == 0 ? "" : fmt::format(", in units of 1e{:.0f}", tens);
  study::Series points{"", false, {}, true};
  for (std::size_t k = 0; k < values.rows(); ++k) {
    const auto part = [&](std::size_t p) {
      const detail::Packed x = part_of(values, k, 0, p);
      const double size = log_size(x) - tens;
      return size < -30 ? 0 : x.sign() * std::pow(10, size);
    };
    points.points.push_back({part(0), part(1)});
  }
  points.label = fmt::format("{} in all", values.rows());
  return {"", title, {"real part" + unit}, {"imaginary part" + unit}, {points}};
}

study::Plot by_size(const Exacts& values, const std::string& title) {
  study::Series points{"", false, {}, true};
  for (std::size_t k = 0; k < values.rows(); ++k) {
    if (!values.is_zero(k, 0))
      points.points.push_back({static_cast<double>(k + 1), log_size(values.cell(k, 0))});
  }
  const std::size_t zeros = values.rows() - points.points.size();
  points.label = fmt::format("{} in all", values.rows()) +
                 (zeros == 0 ? "" : fmt::format(", of which {} are 0 and not shown", zeros));
  return {"", title, {"index"}, {"singular value", Axis::Scale::exponents_of_ten}, {points}};
}

}  // namespace

void add_linalg(Command root) {
  for (const detail::Function& function : detail::catalogue()) {
    if (function.group.empty()) continue;
    add_proven(root, function, {}, [&function](const Exacts& values, const std::string& file) {
      const std::string title = fmt::format("{} of {}", function.plotted, file);
      return svg_of(function.name == "svd" ? by_size(values, title) : in_the_plane(values, title));
    });
  }
}

}  // namespace sunzi::cli
