#include "sunzi/detail/storage.hpp"

#include <cstring>
#include <limits>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "support/tuning.hpp"

namespace sunzi::detail {
namespace {

constexpr std::size_t line = 64;

/// Page faults cost more than the arithmetic on a fresh matrix, and huge pages need far fewer.
void ask_for_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20;
  if (std::align(page, page, start, bytes) != nullptr) {
    madvise(start, bytes / page * page, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace

Storage::Storage(std::size_t digits) {
  if (digits > std::numeric_limits<std::size_t>::max() / 4) throw std::bad_alloc();
  const std::size_t bytes = digits * sizeof(Digit);
  // Aligned by hand: aligned_alloc costs more than a whole operation on a single value.
  std::size_t space = bytes + 2 * line;
  void* start = std::malloc(space);
  if (start == nullptr) throw std::bad_alloc();
  memory_.reset(start);
  data_ = static_cast<Digit*>(std::align(line, bytes + line, start, space));
  if (bytes >= tuning::huge_bytes) ask_for_huge_pages(data_, bytes);
  std::memset(data_ + digits, 0, line);
}

}  // namespace sunzi::detail
