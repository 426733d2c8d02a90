// Files that hold several matrices by name, of which FILE:NAME chooses one.
#pragma once

#include <vector>

#include "io/source.hpp"
#include "sunzi/io.hpp"

namespace sunzi::detail {

struct Member {
  std::string name;
  std::string obstacle;  ///< what it is, if that is no matrix
};

/// The one that the source names, or else the only matrix. Tells which others are skipped. Refuses
/// with a list of all. `kind` is what the file calls them, such as "variable".
std::size_t choose_member(const Source& source, const ReadOptions& options,
                          std::span<const Member> members, std::string_view kind);

}  // namespace sunzi::detail
