#include "io/source.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <system_error>

#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using namespace std::string_view_literals;

/// No-break, narrow no-break, thin and ideographic spaces, and a stray byte-order mark.
constexpr std::array wide_blanks{"\u00A0"sv, "\u202F"sv, "\u2009"sv, "\u3000"sv, "\uFEFF"sv};

bool is_graphic(char c) { return static_cast<signed char>(c) > ' '; }

/// Nothing if the bytes are not text in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string text;
  std::array<char, 16384> buffer{};
  char* in = bytes.data();
  for (size_t left = bytes.size(); left > 0;) {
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

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  size_t length = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && string_view(text).substr(i + 1).starts_with("\r\n")) continue;
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[length++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(length);
}

}  // namespace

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

Source load(const std::filesystem::path& path) {
  const bool standard = path == "-";
  Source source{standard ? "standard input" : path.string(), {}};
  const auto fail = [&] {
    throw std::system_error(errno, std::generic_category(), "cannot read " + source.name);
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      standard ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
  std::FILE* const file = standard ? stdin : opened.get();
  if (file == nullptr) fail();

  std::error_code unknown;
  const auto size = standard ? 0 : std::filesystem::file_size(path, unknown);
  size_t length = 0;
  for (size_t room = (unknown ? 0 : size) + 4096; std::feof(file) == 0; room *= 2) {
    require_memory(static_cast<double>(room), "reading " + source.name);
    source.text.resize(room);
    length += std::fread(&source.text[length], 1, room - length, file);
    if (std::ferror(file) != 0) fail();
  }
  source.text.resize(length);
  return source;
}

void decode(Source& source) {
  std::string& text = source.text;
  if (const char* const encoding = wide_encoding(text)) {
    auto converted = to_utf8(text, encoding);
    if (!converted) source.refuse(fmt::format("starts as {} text, but is damaged", encoding));
    text = std::move(*converted);
  } else if (!is_ascii(text) && !to_utf8(text, "UTF-8")) {
    // Another code page only garbles titles and labels, which are skipped.
    auto converted = to_utf8(text, "WINDOWS-1252");
    if (!converted) converted = to_utf8(text, "ISO-8859-1");
    if (!converted) source.refuse("is not UTF-8 text; save it as UTF-8");
    text = std::move(*converted);
  }
  if (text.starts_with("\uFEFF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // DOS's end-of-file mark
  unify_line_ends(text);
  if (const size_t zero = text.find('\0'); zero != std::string::npos) {
    source.refuse(string_view(text).substr(zero),
                  "a zero byte: this is not a text file; save the matrix as CSV or Matrix Market");
  }
}

std::optional<string_view> next_line(string_view& rest) {
  if (rest.empty()) return std::nullopt;
  const string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  return line;
}

size_t leading_blank(string_view text) {
  if (text.empty()) return 0;
  if ((text.front() & 0x80) == 0) return text.front() == ' ' || text.front() == '\t' ? 1 : 0;
  for (const string_view blank : wide_blanks) {
    if (text.starts_with(blank)) return blank.size();
  }
  return 0;
}

string_view trimmed(string_view text) {
  if (!text.empty() && is_graphic(text.front()) && is_graphic(text.back())) return text;
  while (const size_t blank = leading_blank(text)) text.remove_prefix(blank);
  for (size_t length = 1; length <= std::min<size_t>(3, text.size()); ++length) {
    if (leading_blank(text.substr(text.size() - length)) == length) {
      text.remove_suffix(length);
      length = 0;
    }
  }
  return text;
}

string_view next_word(string_view& rest) {
  while (const size_t blank = leading_blank(rest)) rest.remove_prefix(blank);
  const auto is_digit = [&](size_t i) {
    return i < rest.size() && rest[i] >= '0' && rest[i] <= '9';
  };
  size_t length = 0;
  for (; length < rest.size(); ++length) {
    if (is_graphic(rest[length])) continue;
    // A no-break space between digits separates thousands.
    const size_t blank = leading_blank(rest.substr(length));
    if (blank == 1 || (blank > 1 && !(is_digit(length - 1) && is_digit(length + blank)))) break;
  }
  const string_view word = rest.substr(0, length);
  rest.remove_prefix(length);
  return word;
}

std::string lower_case(string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

}  // namespace sunzi::detail
