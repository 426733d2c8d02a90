// A comma or a space may lie inside a number. Where a table shows that, it is not split in silence.
#pragma once

#include "io/source.hpp"

namespace sunzi::detail {

/// Throws through Source::refuse. `title` is a line of one cell just above the rows, or empty.
void refuse_cut_numbers(const Source& source, std::span<const std::string_view> rows,
                        char delimiter, std::string_view title);

}  // namespace sunzi::detail
