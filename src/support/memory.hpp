// Refuses work that cannot fit, before the operating system ends the process for it.
#pragma once

#include <string_view>

namespace sunzi::detail {

/// Throws std::length_error, naming `what` and both sizes, if `bytes` is more than the machine's
/// memory or the process's limit.
void require_memory(double bytes, std::string_view what);

}  // namespace sunzi::detail
