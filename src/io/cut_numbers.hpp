// A comma or a space may lie inside a number. Where a table shows that, it is not split in silence.
#pragma once

#include "io/source.hpp"

namespace sunzi::detail {

/// Throws through Source::refuse. Sunzi's own results must open, so for a table that could be one
/// it returns the message as a warning. `title` is a line of one cell just above the rows, or
/// empty.
std::string doubt_cut_numbers(const Source& source, std::span<const std::string_view> rows,
                              char delimiter, std::string_view title);

}  // namespace sunzi::detail
