#include <fmt/core.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "io/readers.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Any data may expand to this size, and past it by this factor. Numbers compress by far less.
constexpr size_t free_bytes = size_t{64} << 20U;
constexpr size_t most_expansion = 100;

/// Passes the data of every member to `take` piece by piece, with the bytes consumed so far.
template <class Take>
void inflate_all(const Source& source, const Take& take) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  std::vector<char> buffer(size_t{1} << 18U);
  for (std::string_view rest = source.text;;) {
    const auto offered = static_cast<uInt>(std::min(rest.size(), buffer.size()));
    stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = static_cast<uInt>(buffer.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      source.refuse("the gzip data is damaged or cut short");
    rest.remove_prefix(offered - stream.avail_in);
    take(std::string_view(buffer.data(), buffer.size() - stream.avail_out),
         source.text.size() - rest.size());
    if (status == Z_STREAM_END && rest.find_first_not_of('\0') == std::string_view::npos) return;
    if (status == Z_STREAM_END) inflateReset(&stream);
  }
}

}  // namespace

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

void decompress(Source& source) {
  // Measured first, so that nothing is allocated for a file that is refused.
  size_t size = 0;
  inflate_all(source, [&](std::string_view piece, size_t consumed) {
    if ((size += piece.size()) <= std::max(free_bytes, most_expansion * consumed)) return;
    source.refuse(fmt::format(
        "expands to over {} MB and over {} times its size; decompress it yourself if that is meant",
        free_bytes >> 20U, most_expansion));
  });
  require_memory(2 * static_cast<double>(size), "decompressing " + source.name);
  std::string text;
  text.reserve(size);
  inflate_all(source, [&](std::string_view piece, size_t) { text += piece; });
  source.text = std::move(text);
}

}  // namespace sunzi::detail
