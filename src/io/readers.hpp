// One reader for each kind of file. All throw std::invalid_argument through Source::refuse.
#pragma once

#include "io/source.hpp"
#include "sunzi/io.hpp"

namespace sunzi::detail {

bool is_matrix_market(std::string_view text);
RationalMatrix read_matrix_market(const Source& source);

bool is_nested(std::string_view text);
RationalMatrix read_nested(const Source& source, const ReadOptions& options);

bool is_npy(std::string_view bytes);
RationalMatrix read_npy(const Source& source);

bool is_gzip(std::string_view bytes);
void decompress(Source& source);

/// CSV and its relatives, and tables with spaces.
RationalMatrix read_table(const Source& source, const ReadOptions& options);

/// Any kind, by its content. `source` holds the file's bytes.
RationalMatrix read_source(Source source, const ReadOptions& options);

}  // namespace sunzi::detail
