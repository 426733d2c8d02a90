// A filter of real or complex samples, as a real one for each part of the taps and of the signal.
#pragma once

#include "exact/exacts.hpp"
#include "sunzi/fir.hpp"

namespace sunzi::detail {

std::vector<Fir> filters_of(const Exacts& taps);

/// In: once samples have been complex, all later ones are.
Exacts filtered(std::span<Fir> filters, const Exacts& samples);

}  // namespace sunzi::detail
