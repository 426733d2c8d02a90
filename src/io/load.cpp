// Reads a file into memory. Threads share a regular one, and look at each piece while it is in
// cache.
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "io/source.hpp"
#include "kernels/kernels.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

[[noreturn]] void fail_to_load(const Source& source) {
  throw std::system_error(errno, std::generic_category(), "cannot read " + source.name);
}

/// Returns false if the file does not have that size after all.
bool load_known_size(int file, size_t size, Source& source) {
  require_memory(static_cast<double>(size), "reading " + source.name);
  const std::span<char> room = source.make_room(size);
  std::atomic<bool> whole = true;
  std::atomic<unsigned> marks = 0;
  // A task has a huge page to itself, so that threads do not wait for the same fault.
  constexpr size_t run = 8 * tuning::read_bytes;
  parallel_for(
      ceil_div(size, run), tuning::read_byte_work * static_cast<double>(size), [&](size_t task) {
        for (size_t at = task * run, end = std::min(size, at + run); at < end && whole;) {
          const ssize_t count = pread(file, &room[at], std::min(tuning::read_bytes, end - at),
                                      static_cast<off_t>(at));
          if (count < 0 && errno != EINTR) fail_to_load(source);
          if (count == 0) whole = false;
          if (count <= 0) continue;
          // With the two bytes before it, if this thread has read them.
          const size_t from = at - std::min<size_t>(2, at - task * run);
          marks |= kernels().text_marks(
              source.text.substr(from, at - from + static_cast<size_t>(count)));
          at += static_cast<size_t>(count);
        }
      });
  for (size_t at = run; at < size && whole; at += run)
    marks |= kernels().text_marks(source.text.substr(at - 2, 4));
  source.marks = whole ? marks.load() : ~0U;
  char more = 0;
  return whole && pread(file, &more, 1, static_cast<off_t>(size)) == 0;
}

void load_stream(std::FILE* file, Source& source) {
  size_t length = 0;
  for (size_t size = 1 << 16; std::feof(file) == 0; size *= 2) {
    require_memory(static_cast<double>(size), "reading " + source.name);
    const Buffer<char> before = std::move(source.room);
    const std::span<char> room = source.make_room(size);
    std::copy_n(before.data(), length, room.data());
    length += std::fread(&room[length], 1, size - length, file);
    if (std::ferror(file) != 0) fail_to_load(source);
  }
  source.text = source.text.substr(0, length);
  source.marks = kernels().text_marks(source.text);
}

}  // namespace

Located::Located(const std::filesystem::path& path) : file(path) {
  const std::string text = path.string();
  std::error_code unknown;
  for (size_t colon = text.size(); colon > 0 && !std::filesystem::exists(file, unknown);) {
    colon = text.rfind(':', colon - 1);
    const bool found = colon != std::string::npos && colon > 0;
    file = found ? text.substr(0, colon) : text;
    member = found ? std::optional(text.substr(colon + 1)) : std::nullopt;
    if (!found) break;
  }
}

Source load(const std::filesystem::path& path) {
  const bool standard = path == "-";
  Source source{standard ? std::string(standard_input) : path.string(), {}};
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      standard ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
  if (!standard && !opened) fail_to_load(source);
  struct stat status {};
  if (opened && fstat(fileno(opened.get()), &status) == 0 && S_ISREG(status.st_mode) &&
      load_known_size(fileno(opened.get()), static_cast<size_t>(status.st_size), source))
    return source;
  load_stream(standard ? stdin : opened.get(), source);
  return source;
}

}  // namespace sunzi::detail
