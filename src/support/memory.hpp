// Refuses work that cannot fit, before the operating system ends the process for it.
#pragma once

#include <string_view>

namespace sunzi::detail {

/// The bytes that the process may still take, or simply `wanted` if that is too little to ask
/// about.
double free_memory(double wanted);

/// Throws std::length_error, naming `what` and the sizes, if that many more bytes do not fit.
void require_memory(double bytes, std::string_view what);

/// Frees the digit planes that are kept for reuse.
void release_kept_storage();

}  // namespace sunzi::detail
