// Escape counts as a PNG image.
#pragma once

#include <span>
#include <string>

#include "apps/mandelbrot.hpp"

namespace sunzi::cli {

/// The bytes of the file. The set is black, and colours are spread over the counts in view.
std::string picture_of(std::span<const detail::Escape> escapes, std::size_t columns);

}  // namespace sunzi::cli
