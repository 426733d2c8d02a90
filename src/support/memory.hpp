// Refuses work that cannot fit, before the operating system ends the process for it.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace sunzi::detail {

class NoMemory : public std::length_error {
 public:
  using std::length_error::length_error;
};

/// What set_memory_limit was given.
std::size_t memory_limit();

/// The bytes that the process may still take, or simply `wanted` if that is too little to ask
/// about.
double free_memory(double wanted);

/// Throws NoMemory, naming `what` and the sizes, if that many more bytes do not fit.
void require_memory(double bytes, std::string_view what);

/// The message for an allocation that has failed although it was not refused.
std::string out_of_memory();

/// Frees the digit planes that are kept for reuse.
void release_kept_storage();

}  // namespace sunzi::detail
