// CSV and its relatives, and tables with spaces: whole, or in pieces of whole lines.
#pragma once

#include "exact/exacts.hpp"
#include "io/heading.hpp"

namespace sunzi::detail {

/// What a table's first piece settles for the others.
struct TableLayout {
  char delimiter = ',';
  std::optional<char> decimal;  ///< unknown until a cell has one
  Heading heading;
  std::size_t width = 0;
  std::size_t first_line = 0;  ///< of the numbers
  std::size_t parts = 1;       ///< 2 once a cell has been complex
  Skipped later;
};

Exacts read_table(const Source& source, const ReadOptions& options, TableLayout& layout);

/// A later piece, which may have no rows.
Exacts read_more_rows(const Source& source, TableLayout& layout);
void report_later_rows(const std::string& name, const TableLayout& layout,
                       const ReadOptions& options);

}  // namespace sunzi::detail
