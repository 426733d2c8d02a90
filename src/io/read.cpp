// Chooses the reader.
#include "io/readers.hpp"
#include "support/progress.hpp"

namespace sunzi {

RationalMatrix detail::read_source(Source source, const ReadOptions& options) {
  const Stage stage("reading");
  decode(source);
  if (is_matrix_market(source.text)) return read_matrix_market(source);
  return read_table(source, options);
}

RationalMatrix read_matrix(const std::filesystem::path& path, const ReadOptions& options) {
  return read_source(detail::load(path), options);
}

}  // namespace sunzi
