#include "io/source.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <memory>
#include <stdexcept>

#include "kernels/kernels.hpp"
#include "sunzi/io.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using namespace std::string_view_literals;

/// Nothing if the bytes are not text in that encoding.
std::optional<std::string> to_utf8(const Source& source, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string text;
  std::array<char, 16384> buffer{};
  char* in = source.writable();
  for (size_t left = source.text.size(); left > 0;) {
    char* out = buffer.data();
    size_t room = buffer.size();
    if (iconv(converter, &in, &left, &out, &room) == static_cast<size_t>(-1) && errno != E2BIG) {
      return std::nullopt;
    }
    text.append(buffer.data(), out);
  }
  return text;
}

/// UTF-16 or UTF-32, by the byte-order mark or by where the zeros of ASCII characters fall.
const char* wide_encoding(string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  std::array<size_t, 2> zeros{};
  const size_t sample = std::min<size_t>(bytes.size(), 256);
  for (size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1U : 0U;
  if (zeros[0] == 0 && 4 * zeros[1] > sample) return "UTF-16LE";
  if (zeros[1] == 0 && 4 * zeros[0] > sample) return "UTF-16BE";
  return nullptr;
}

bool is_ascii(string_view text) {
  unsigned char bits = 0;
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return bits < 0x80;
}

void unify_line_ends(Source& source) {
  const string_view text = source.text;
  char* const start = source.writable();
  char* to = start;
  for (size_t from = 0; from < text.size();) {
    const size_t mark = std::min(text.find('\r', from), text.size());
    source.had_returns = source.had_returns || mark < text.size();
    if (to != start + from) std::memmove(to, start + from, mark - from);
    to += mark - from;
    from = mark + 1;
    const string_view after = text.substr(std::min(from, text.size()));
    if (mark < text.size() && !after.starts_with('\n') && !after.starts_with("\r\n")) *to++ = '\n';
  }
  source.text = {start, to};
}

}  // namespace

Source::Source(std::string source_name, string_view bytes, size_t line)
    : name(std::move(source_name)), first_line(line) {
  assign(bytes);
}

std::span<char> Source::make_room(size_t size) {
  room = Buffer<char>(size);
  text = {room.data(), size};
  marks = ~0U;
  return {room.data(), size};
}

void Source::assign(string_view bytes) {
  std::ranges::copy(bytes, make_room(bytes.size()).begin());
}

void Source::refuse(string_view cause) const {
  throw std::invalid_argument(fmt::format("{}: {}", name, cause));
}

size_t Source::line_of(string_view place) const {
  return static_cast<size_t>(std::count(text.data(), place.data(), '\n')) + first_line;
}

void Source::refuse(string_view place, string_view cause) const {
  const string_view before(text.data(), place.data());
  const auto column = std::ranges::count_if(before.substr(before.rfind('\n') + 1),
                                            [](char c) { return (c & 0xC0) != 0x80; });
  throw std::invalid_argument(fmt::format("{}:{}:{}: {}", name, line_of(place), column + 1, cause));
}

void decode(Source& source) {
  string_view& text = source.text;
  const bool plain = (source.marks & odd_bytes) == 0;
  if (const char* const encoding = wide_encoding(text)) {
    auto converted = to_utf8(source, encoding);
    if (!converted) source.refuse(fmt::format("starts as {} text, but is damaged", encoding));
    source.assign(*converted);
  } else if (!plain && !is_ascii(text) && !to_utf8(source, "UTF-8")) {
    // Another code page only garbles titles and labels, which are skipped.
    auto converted = to_utf8(source, "WINDOWS-1252");
    if (!converted) converted = to_utf8(source, "ISO-8859-1");
    if (!converted) source.refuse("is not UTF-8 text; save it as UTF-8");
    source.assign(*converted);
  }
  if (text.starts_with("\uFEFF")) text.remove_prefix(3);
  if (text.ends_with('\x1A')) text.remove_suffix(1);  // DOS's end-of-file mark
  if (plain) return;
  unify_line_ends(source);
  if (const size_t zero = text.find('\0'); zero != std::string::npos) {
    source.refuse(text.substr(zero),
                  "a zero byte: this is not a text file; save the matrix as CSV or Matrix Market");
  }
}

std::string Source::as_argument() const { return name == standard_input ? "-" : shell_word(name); }

void tell(const Source& source, const ReadOptions& options, string_view note) {
  if (options.notify) options.notify(fmt::format("{}: {}", source.name, note));
}

}  // namespace sunzi::detail
