// Tables as programs print them for people, with frames, factors, indices and blocks of columns.
#pragma once

#include "io/lines.hpp"
#include "sunzi/io.hpp"

namespace sunzi::detail {

/// Takes away what belongs to a family that it knows, and notes what that meant. Gives whether
/// there was any.
bool recognise_printed(const Source& source, const ReadOptions& options, Lines& lines);

}  // namespace sunzi::detail
