// The memory that Sunzi may use.
#pragma once

#include <cstddef>

namespace sunzi {

/// Work that would take the whole process past this many bytes is done in blocks, or refused with
/// std::length_error. 0 restores the default: the machine's memory, or its limits on the process.
void set_memory_limit(std::size_t bytes);

}  // namespace sunzi
