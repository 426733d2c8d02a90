// One reader for each kind of file. All throw std::invalid_argument through Source::refuse.
#pragma once

#include "exact/exacts.hpp"
#include "io/source.hpp"
#include "sunzi/io.hpp"

namespace sunzi::detail {

/// The field in the banner of a Matrix Market file with fractions p/q. Other readers would take 1/3
/// for 1, and refuse this.
inline constexpr std::string_view fractions_field = "sunzi-fractions-1";

inline constexpr std::string_view complex_fractions_field = "sunzi-complex-fractions-1";

bool is_matrix_market(std::string_view text);
Exacts read_matrix_market(const Source& source);

bool is_nested(std::string_view source);
Exacts read_nested(const Source& source, const ReadOptions& options);

bool is_octave_text(std::string_view text);
Exacts read_octave_text(const Source& source, const ReadOptions& options);

bool is_mat(std::string_view bytes);
Exacts read_mat(const Source& source, const ReadOptions& options);

class Zip;
Exacts read_npz(const Source& source, const ReadOptions& options, Zip& archive);
Exacts read_xlsx(const Source& source, const ReadOptions& options, Zip& archive);

/// Whether a file that starts with these whole lines is a table that can be cut at any line end.
bool is_plain_table(Source start, const ReadOptions& options);

/// As read_matrix, but real or complex.
Exacts read_file(const std::filesystem::path& path, const ReadOptions& options);

/// Any kind, by its content. `source` holds the file's bytes.
Exacts read_source(Source source, const ReadOptions& options);

}  // namespace sunzi::detail
