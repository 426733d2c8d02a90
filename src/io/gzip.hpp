// gzip and zlib data, whole or piece by piece.
#pragma once

#include <memory>
#include <vector>

#include "io/source.hpp"

struct z_stream_s;

namespace sunzi::detail {

bool is_gzip(std::string_view bytes);

/// Refuses data that expands from these bytes to that size, if that is beyond reason.
void require_fair_expansion(const Source& source, std::size_t size, std::size_t compressed);

/// At most that many of the first bytes, within that limit.
Source inflated(const std::string& name, std::string_view data,
                std::size_t most = std::string_view::npos);
void decompress(Source& source);

/// Reads any number of members, and zeros after the last. Throws through Source::refuse.
class Inflater {
 public:
  static constexpr std::size_t usual_piece = std::size_t{1} << 18U;
  explicit Inflater(const std::string& name, std::size_t piece = usual_piece);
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
