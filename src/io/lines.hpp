// The lines of a table, without the comments and the blank ones.
#pragma once

#include <vector>

#include "io/source.hpp"

namespace sunzi::detail {

/// Lines that are skipped wherever they stand.
struct Skipped {
  std::size_t comments = 0;
  std::size_t blank_rows = 0;   ///< between rows
  std::size_t empty_rows = 0;   ///< with delimiters or quotes, as a row of missing values has
  std::size_t last_blanks = 0;  ///< which count only if more rows follow

  /// Such as "2 comments".
  [[nodiscard]] std::vector<std::string> in_words() const;
};

/// What the recognisers work on, and the strict reader takes.
struct Lines {
  /// For a later piece of a file, `skipped` goes on from the pieces before.
  Lines(const Source& source, Skipped& counts, bool continued);

  std::vector<std::string_view> rows;
  std::vector<std::string_view> comments;  ///< those with a digit, which may be rows after all
  Skipped& skipped;
  std::vector<std::string> notes;  ///< what else is skipped

  std::optional<char> delimiter;
  bool headed = false;    ///< the heading has been dealt with
  bool numbered = false;  ///< the first column is an index
  long scale = 0;         ///< the entries are to be multiplied by 10^scale
  std::optional<std::pair<std::size_t, std::size_t>> shape;  ///< as the text declares it
  std::vector<std::size_t> blocks;  ///< the rows at which a further block of columns starts
};

}  // namespace sunzi::detail
