// From the name of a format to its moduli.
#pragma once

#include <string_view>

#include "format/system.hpp"

namespace sunzi::detail {

/// Throws std::invalid_argument for a spelling that names no format.
SystemPtr parse_system(std::string_view spelling);

/// The narrowest `bits:W.0` that holds every |X| ≤ 2^bound. In: bound ≤ widest_integer_bits.
SystemPtr integer_system(double bound);

/// The moduli of `bits:` formats in order of preference, and then the primes above 2^14.
const std::vector<int>& preferred_moduli();

/// The largest W of a `bits:W.0`.
inline constexpr std::size_t widest_integer_bits = 23400;

}  // namespace sunzi::detail
