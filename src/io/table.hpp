// CSV and its relatives, and tables with spaces: whole, or in pieces of whole lines.
#pragma once

#include "io/source.hpp"
#include "sunzi/io.hpp"

namespace sunzi::detail {

/// What a table's first piece settles for the others.
struct TableLayout {
  char delimiter = ',';
  std::optional<char> decimal;  ///< unknown until a cell has one
  std::size_t first = 0;        ///< the first column of numbers
  std::size_t width = 0;
  std::size_t first_line = 0;  ///< of the numbers
  std::size_t later_comments = 0;
  std::size_t later_blank_rows = 0;
  std::size_t last_blank_rows = 0;  ///< which count only if more numbers follow
};

RationalMatrix read_table(const Source& source, const ReadOptions& options, TableLayout& layout);

/// A later piece, which may have no rows.
RationalMatrix read_more_rows(const Source& source, TableLayout& layout);
void report_later_rows(const std::string& name, const TableLayout& layout,
                       const ReadOptions& options);

}  // namespace sunzi::detail
