// Escape counts of z ← z² + c, iterated on residue arrays.
#pragma once

#include <cstdint>
#include <vector>

#include "convert/exact.hpp"

namespace sunzi::detail {

/// Square pixels, with the imaginary axis upwards. Each pixel's c is at its centre.
struct View {
  Exact real;
  Exact imaginary;
  Exact width;
  std::size_t columns = 0;
  std::size_t rows = 0;
};

struct Escape {
  /// The first n with |zₙ| > 2, where z₁ = c; 0 if there is none within the limit.
  std::uint32_t count = 0;
  /// The count as a continuous function of c, for colour.
  double smooth = 0;
};

/// More for a narrower view.
std::uint32_t usual_iterations(const View& view);

/// Row by row. Throws std::invalid_argument for a width that is not positive, or a view that
/// reaches far beyond the set.
std::vector<Escape> mandelbrot(const View& view, std::uint32_t iterations);

}  // namespace sunzi::detail
