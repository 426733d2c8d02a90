// Packed numbers as decimal text, rounded on their leading words.
#pragma once

#include <fmt/format.h>

#include "exact/store.hpp"

namespace sunzi::detail {

/// As append_number does for an Exact, with the separator after each.
void append_numbers(fmt::memory_buffer& out, std::span<const Packed> numbers, std::size_t digits,
                    char separator);

/// The value that is printed. In: digits > 0.
Packed round_digits(const Packed& x, std::size_t digits, Packer& packer);

}  // namespace sunzi::detail
