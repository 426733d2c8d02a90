// One reader for each kind of file. All throw std::invalid_argument through Source::refuse.
#pragma once

#include "io/source.hpp"
#include "sunzi/io.hpp"

namespace sunzi::detail {

bool is_matrix_market(std::string_view text);
RationalMatrix read_matrix_market(const Source& source);

bool is_nested(std::string_view text);
RationalMatrix read_nested(const Source& source, const ReadOptions& options);

/// Whether a file that starts with these whole lines is a table, in an encoding that can be cut at
/// any line end.
bool is_plain_table(Source start);

/// Any kind, by its content. `source` holds the file's bytes.
RationalMatrix read_source(Source source, const ReadOptions& options);

}  // namespace sunzi::detail
