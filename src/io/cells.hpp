// The cells of a table's line.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace sunzi::detail {

struct Cell {
  std::string_view text;  ///< without quotes and outer blanks
  bool quoted;
};

/// Splits at the delimiter, or at runs of blanks for ' '.
class CellCursor {
 public:
  CellCursor(std::string_view line, char delimiter) : rest_(line), delimiter_(delimiter) {}

  /// Nothing after the last, which may be empty.
  std::optional<Cell> next();

 private:
  std::string_view rest_;
  char delimiter_;
  bool more_ = true;
};

/// Without the empty cells at the end.
std::size_t count_cells(std::string_view line, char delimiter);

/// The same cells, but no more than it takes to tell what kind of line it is.
std::vector<Cell> leading_cells(std::string_view line, char delimiter);

}  // namespace sunzi::detail
