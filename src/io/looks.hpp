// What a cell that is no number looks like. Only a name can be a header or a label.
#pragma once

#include <string>
#include <string_view>

namespace sunzi::detail {

enum class Look {
  empty,
  number,
  value,    ///< missing, an error, an expression or an amount: it stands where a number would
  mistake,  ///< too close to a number to be taken for a name
  name,
};

Look look_of(std::string_view text);

/// What spreadsheets show for a failed formula, in any language, such as #DIV/0! and #BEZUG!.
bool is_error_value(std::string_view text);

/// The text, what it is, and what to do about it. In: it is not empty, and is no number.
std::string why_no_number(std::string_view text);

}  // namespace sunzi::detail
