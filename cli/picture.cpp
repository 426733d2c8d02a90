#include "picture.hpp"

#include <png.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace sunzi::cli {
namespace {

/// From the fastest escape to the slowest.
constexpr auto palette = std::to_array<std::array<double, 3>>({{6, 10, 46},
                                                               {16, 44, 112},
                                                               {30, 110, 184},
                                                               {126, 198, 226},
                                                               {244, 248, 236},
                                                               {252, 196, 70},
                                                               {216, 96, 24},
                                                               {96, 20, 28}});

/// Maps a count to [0, 1] by its logarithm above the least, so that any depth has contrast.
class Shade {
 public:
  explicit Shade(std::span<const detail::Escape> escapes) {
    std::vector<double> counts;
    for (const detail::Escape& escape : escapes) {
      if (escape.count != 0) counts.push_back(escape.smooth);
    }
    if (counts.empty()) return;
    const auto percentile = [&](std::size_t thousandths) {
      const auto place = counts.begin() + static_cast<long>(counts.size() * thousandths / 1000);
      std::nth_element(counts.begin(), place, counts.end());
      return *place;
    };
    least_ = percentile(0);
    knee_ = std::max(4 * (percentile(500) - least_), 1e-9);
    top_ = std::max(std::log1p((percentile(998) - least_) / knee_), 1e-9);
  }

  double operator()(double count) const {
    return std::min(std::log1p((count - least_) / knee_) / top_, 1.0);
  }

 private:
  double least_ = 0;
  double knee_ = 1;
  double top_ = 1;
};

}  // namespace

std::string picture_of(std::span<const detail::Escape> escapes, std::size_t columns) {
  const Shade shade(escapes);
  std::vector<png_byte> pixels(3 * escapes.size());
  for (std::size_t e = 0; e < escapes.size(); ++e) {
    if (escapes[e].count == 0) continue;
    const double place = shade(escapes[e].smooth) * (palette.size() - 1);
    const std::size_t stop = std::min(static_cast<std::size_t>(place), palette.size() - 2);
    for (std::size_t c = 0; c < 3; ++c) {
      pixels[3 * e + c] = static_cast<png_byte>(std::lround(
          std::lerp(palette[stop][c], palette[stop + 1][c], place - static_cast<double>(stop))));
    }
  }

  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = static_cast<png_uint_32>(columns);
  image.height = static_cast<png_uint_32>(escapes.size() / columns);
  image.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, nullptr) == 0)
    throw std::runtime_error(std::string("cannot encode the image: ") + image.message);
  bytes.resize(size);
  return bytes;
}

}  // namespace sunzi::cli
