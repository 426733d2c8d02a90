// gzip data, whole or piece by piece.
#pragma once

#include <memory>
#include <vector>

#include "io/source.hpp"

struct z_stream_s;

namespace sunzi::detail {

bool is_gzip(std::string_view bytes);

/// Refuses data that expands beyond reason.
void decompress(Source& source);

/// Reads any number of members, and zeros after the last. Throws through Source::refuse.
class Inflater {
 public:
  explicit Inflater(const std::string& name);
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater();

  /// Takes some bytes off `rest`, and gives data that is good until the next call. More input is
  /// needed once both are empty.
  std::string_view inflate(std::string_view& rest);
  /// After the last input.
  void finish() const;

 private:
  Source source_;
  std::unique_ptr<z_stream_s> stream_;
  std::vector<char> buffer_;
  bool between_members_ = false;
};

}  // namespace sunzi::detail
