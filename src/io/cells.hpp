// The cells of a table's line, and what each one looks like.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sunzi::detail {

struct Cell {
  std::string_view text;  ///< without quotes and outer blanks
  bool quoted;
};

/// Splits at the delimiter, or at runs of blanks for ' '. Empty cells at the end are dropped.
void split_cells(std::string_view line, char delimiter, std::vector<Cell>& cells);

/// The cell's number in plain form, read with this decimal mark and with thousands separators
/// taken out. Nothing if the separators do not fit; the result need not be a number.
std::optional<std::string> without_separators(std::string_view text, char decimal);

/// Whether the text is a number if that is the decimal mark.
bool reads_with(std::string_view text, char decimal);

/// NaN, infinity, and the marks that programs write for a missing value or a failed formula.
bool is_missing_value(std::string_view text);

enum class Look {
  empty,
  number,
  mistake,  ///< a missing value, or too close to a number to be taken for a name
  name,
};

Look look_of(std::string_view text);

}  // namespace sunzi::detail
