// The files of a zip archive in memory, through libzip.
#pragma once

#include <memory>
#include <vector>

#include "io/source.hpp"

struct zip;

namespace sunzi::detail {

bool is_zip(std::string_view bytes);

/// Throws through Source::refuse. All that is read from it counts against one limit on expansion.
class Zip {
 public:
  explicit Zip(const Source& source);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] bool has(std::string_view name) const;
  /// At most that many of its first bytes, under the archive's name.
  Source read(const std::string& name, std::size_t most = std::string_view::npos);

 private:
  const Source& source_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::vector<std::string> names_;
  std::size_t expanded_ = 0;
};

}  // namespace sunzi::detail
