// The formats in which operations keep their guard digits.
#pragma once

#include "format/system.hpp"

namespace sunzi::detail {

/// A format with at least these bits, as in Format::bits, and with an even F. It may use every
/// prime below 2^15. Throws std::length_error if even they are too few.
SystemPtr working_system(double whole_bits, double fraction_bits);

/// The working format with p digits, f of them fractional.
SystemPtr working_system_of(std::size_t p, std::size_t f);

/// About the most whole bits plus twice the fraction bits that working_system gives.
inline constexpr double widest_working_bits = 47000;

/// The system with enough more whole digits to hold every |X| ≤ 2^bound; itself if it does.
/// Throws std::length_error if there are too few primes.
SystemPtr widened(const SystemPtr& system, double bound);

[[noreturn]] void throw_too_wide(double bits);

}  // namespace sunzi::detail
