// The ways in which programs and people write one number in a file.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "exact/store.hpp"

namespace sunzi::detail {

/// The number as parse_number takes it, read with this decimal mark. Nothing if it is none.
std::optional<std::string> plain_number(std::string_view text, char decimal);

/// Whether the text is a real or complex number if that is the decimal mark.
bool reads_with(std::string_view text, char decimal);
/// With either mark.
bool is_numeric(std::string_view text);

/// Such as 1 1/2.
bool is_mixed_fraction(std::string_view text);

/// Gives false if the text is no number. Throws std::invalid_argument if it is beyond a limit.
bool try_read_number(std::string_view text, char decimal, Packer& packer, Packed& value);

/// The same for one that is complex, with a packer and a value for each part.
bool try_read_complex(std::string_view text, char decimal, Packer& real_packer, Packed& real,
                      Packer& imaginary_packer, Packed& imaginary);

}  // namespace sunzi::detail
