// The titles, the header and the labels of a table. Only what cannot be a value is skipped.
#pragma once

#include "io/cells.hpp"
#include "io/lines.hpp"
#include "sunzi/io.hpp"

namespace sunzi::detail {

struct Heading {
  std::size_t header_cells = 0;  ///< 0 if there is no header
  std::size_t first = 0;         ///< the first column of numbers
  bool indexed = false;          ///< the header leaves the labels' corner empty
  std::string_view title{};      ///< the line just above the rows, if it has one cell
  std::string warning{};         ///< about a row that is kept
};

/// Takes the heading off the rows. In: there is a row, and a delimiter.
Heading take_heading(const Source& source, const ReadOptions& options, Lines& lines);

/// Puts those comments among the rows that are rows of this width with a label such as "% growth".
/// Only those after `top` can be.
void restore_rows(const Source& source, Lines& lines, const Heading& heading, std::size_t width,
                  const char* top);

/// Whether the cells are the numbers from `first` up.
bool counts_up(std::span<const Cell> cells, std::size_t first);

/// The option that gives this input alone a header.
std::string header_option(const Source& source);

}  // namespace sunzi::detail
