#include "io/zip.hpp"

#include <zip.h>

#include <algorithm>

#include "io/gzip.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

constexpr std::string_view damaged_zip =
    "the zip archive is damaged, cut short or encrypted; save it again, with no password";

}  // namespace

bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

Zip::Zip(const Source& source) : source_(source), archive_(nullptr, zip_discard) {
  zip_source_t* const bytes =
      zip_source_buffer_create(source.text.data(), source.text.size(), 0, nullptr);
  if (bytes == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(bytes, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(bytes);
    source.refuse(damaged_zip);
  }
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i) {
    if (const char* const name = zip_get_name(archive_.get(), static_cast<zip_uint64_t>(i), 0))
      names_.emplace_back(name);
  }
}

bool Zip::has(std::string_view name) const {
  return std::ranges::find(names_, name) != names_.end();
}

Source Zip::read(const std::string& name, std::size_t most) {
  zip_stat_t status;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(archive_.get(), name.c_str(), 0), zip_fclose);
  if (!file || zip_stat(archive_.get(), name.c_str(), 0, &status) != 0) source_.refuse(damaged_zip);
  const std::size_t size = std::min<std::size_t>(status.size, most);
  require_fair_expansion(source_, size, source_.text.size());
  require_fair_expansion(source_, expanded_ += size, source_.text.size());
  require_memory(static_cast<double>(size), "decompressing " + source_.name);
  Source part{source_.name, {}};
  const std::span<char> room = part.make_room(size);
  // Reading on to the end makes libzip compare the checksum.
  char more = 0;
  if (zip_fread(file.get(), room.data(), size) != static_cast<zip_int64_t>(size) ||
      (size == status.size && zip_fread(file.get(), &more, 1) != 0))
    source_.refuse(damaged_zip);
  return part;
}

}  // namespace sunzi::detail
