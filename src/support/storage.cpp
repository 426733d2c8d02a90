// Page faults cost more than the arithmetic on a fresh matrix. So large blocks ask for huge pages,
// and are kept for the next operation, where malloc would hand them back to the system.
#include "sunzi/detail/storage.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <mutex>
#include <new>

#ifdef __linux__
#include <malloc.h>
#include <sys/mman.h>
#endif

#include "support/memory.hpp"
#include "support/tuning.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

constexpr size_t line = 64;

struct Block {
  void* memory;
  size_t bytes;
};

/// Freed blocks, oldest first. Trivially destructible, so that static values may outlive it.
class Pool {
 public:
  static bool keeps([[maybe_unused]] size_t bytes) {
#ifdef __SANITIZE_ADDRESS__
    return false;  // reuse would hide errors
#else
    return bytes >= tuning::kept_least_bytes;
#endif
  }

  /// The smallest that is large enough, and at most twice as large; or else a null block.
  Block take(size_t bytes) {
    const std::lock_guard lock(mutex_);
    size_t best = count_;
    for (size_t i = 0; i < count_; ++i) {
      if (blocks_[i].bytes >= bytes &&
          blocks_[i].bytes <= (best < count_ ? blocks_[best].bytes : 2 * bytes))
        best = i;
    }
    if (best < count_) return remove(best);
    while (total_ > tuning::kept_while_growing_bytes) std::free(remove(0).memory);
    return {nullptr, bytes};
  }

  void release() {
    const std::lock_guard lock(mutex_);
    while (count_ > 0) std::free(remove(0).memory);
  }

  void give(Block block) {
    const std::lock_guard lock(mutex_);
    blocks_[count_++] = block;
    total_ += block.bytes;
    while (total_ > tuning::kept_total_bytes || count_ == blocks_.size())
      std::free(remove(0).memory);
  }

 private:
  Block remove(size_t i) {
    const Block block = blocks_[i];
    std::copy(blocks_.data() + i + 1, blocks_.data() + count_--, blocks_.data() + i);
    total_ -= block.bytes;
    return block;
  }

  std::mutex mutex_;
  std::array<Block, 64> blocks_{};
  size_t count_ = 0;
  size_t total_ = 0;
};

constinit Pool pool;

void* allocate_huge_pages(size_t bytes) {
  constexpr size_t page = size_t{2} << 20;
  const size_t whole = (bytes + page - 1) / page * page;
  void* const memory = std::aligned_alloc(page, whole);
#ifdef MADV_HUGEPAGE
  // A last page that is mostly unused stays small.
  if (memory != nullptr) madvise(memory, (bytes + page * 3 / 4) / page * page, MADV_HUGEPAGE);
#endif
  return memory;
}

Block allocate(size_t bytes) {
  Block block = Pool::keeps(bytes) ? pool.take(bytes) : Block{nullptr, bytes};
  if (block.memory != nullptr) return block;
  block.memory = bytes >= tuning::huge_bytes ? allocate_huge_pages(bytes) : std::malloc(bytes);
  if (block.memory == nullptr) throw std::bad_alloc();
  return block;
}

}  // namespace

void release_kept_storage() {
  pool.release();
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

Storage::Storage(size_t digits) {
  if (digits > std::numeric_limits<size_t>::max() / 4) throw std::bad_alloc();
  const size_t bytes = digits * sizeof(Digit) + line;
  // Aligned by hand: aligned_alloc costs more than a whole operation on a single value.
  Block block = allocate(bytes + line);
  memory_ = {block.memory, Release{block.bytes}};
  data_ = static_cast<Digit*>(std::align(line, bytes, block.memory, block.bytes));
  std::memset(data_ + digits, 0, line);
}

void Storage::Release::operator()(void* memory) const noexcept {
  if (Pool::keeps(bytes)) {
    pool.give({memory, bytes});
  } else {
    std::free(memory);
  }
}

}  // namespace sunzi::detail
