// Tells a table's delimiter and decimal mark from its content, or refuses to guess.
#pragma once

#include <span>

#include "io/source.hpp"

namespace sunzi::detail {

/// `lines` are the table's, without blank ones and comments. `commas` may separate cells.
char detect_delimiter(const Source& source, std::span<const std::string_view> lines, bool commas);

/// `rows` hold the numbers, from cell `first` on. Nothing if none has a point or a comma.
std::optional<char> detect_decimal(const Source& source, std::span<const std::string_view> rows,
                                   char delimiter, std::size_t first);

}  // namespace sunzi::detail
