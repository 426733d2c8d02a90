#include "io/gzip.hpp"

#include <fmt/core.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>

#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Any data may expand to this size, and past it by this factor. Numbers compress by far less.
constexpr size_t free_bytes = size_t{64} << 20U;
constexpr size_t most_expansion = 100;

constexpr std::string_view damaged_gzip =
    "the compressed data is damaged or cut short; save or copy the file again";

/// Passes at most that much data to `take` piece by piece, with the bytes consumed so far.
template <class Take>
void inflate_all(const std::string& name, std::string_view data, size_t most, const Take& take) {
  Inflater inflater(name, std::min(most, Inflater::usual_piece));
  for (std::string_view rest = data; most > 0;) {
    const std::string_view piece = inflater.inflate(rest).substr(0, most);
    if (piece.empty() && rest.empty()) return inflater.finish();
    take(piece, data.size() - rest.size());
    most -= piece.size();
  }
}

}  // namespace

Inflater::Inflater(const std::string& name, size_t piece)
    : source_{name, {}}, stream_(std::make_unique<z_stream>()), buffer_(piece) {
  if (inflateInit2(stream_.get(), MAX_WBITS + 32) != Z_OK) throw std::bad_alloc();
}

Inflater::~Inflater() { inflateEnd(stream_.get()); }

std::string_view Inflater::inflate(std::string_view& rest) {
  if (between_members_) {
    rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of('\0')));
    if (rest.empty()) return {};
    inflateReset(stream_.get());
  }
  const auto offered = static_cast<uInt>(std::min(rest.size(), buffer_.size()));
  stream_->next_in = reinterpret_cast<const Bytef*>(rest.data());
  stream_->avail_in = offered;
  stream_->next_out = reinterpret_cast<Bytef*>(buffer_.data());
  stream_->avail_out = static_cast<uInt>(buffer_.size());
  const int status = ::inflate(stream_.get(), Z_NO_FLUSH);
  const bool starved = status == Z_BUF_ERROR && offered == 0;
  if (status != Z_OK && status != Z_STREAM_END && !starved) source_.refuse(damaged_gzip);
  between_members_ = status == Z_STREAM_END;
  rest.remove_prefix(offered - stream_->avail_in);
  return {buffer_.data(), buffer_.size() - stream_->avail_out};
}

void Inflater::finish() const {
  if (!between_members_) source_.refuse(damaged_gzip);
}

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

void require_fair_expansion(const Source& source, size_t size, size_t compressed) {
  if (size <= std::max(free_bytes, most_expansion * compressed)) return;
  source.refuse(
      fmt::format("expands to over {} MB and over {} times its size; if that is meant, save it "
                  "without compression",
                  free_bytes >> 20U, most_expansion));
}

Source inflated(const std::string& name, std::string_view data, size_t most) {
  // Measured first, so that nothing is allocated for a file that is refused.
  Source expanded{name, {}};
  size_t size = 0;
  inflate_all(name, data, most, [&](std::string_view piece, size_t consumed) {
    require_fair_expansion(expanded, size += piece.size(), consumed);
  });
  require_memory(2 * static_cast<double>(size), "decompressing " + name);
  char* to = expanded.make_room(size).data();
  inflate_all(name, data, most,
              [&](std::string_view piece, size_t) { to = std::ranges::copy(piece, to).out; });
  return expanded;
}

void decompress(Source& source) {
  Source expanded = inflated(source.name, source.text);
  expanded.member = source.member;
  source = std::move(expanded);
}

}  // namespace sunzi::detail
