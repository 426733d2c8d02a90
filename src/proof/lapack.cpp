#include "proof/lapack.hpp"

#include <dlfcn.h>
#include <sys/resource.h>

#include <mutex>

#include "kernels/kernels.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

/// In multiply-adds: smaller jobs gain nothing, and this much takes as long as loading.
constexpr double least_lapack_work = 8000;
constexpr double lapack_loading_work = 2e7;

struct Library {
  std::mutex mutex;
  double work = 0;
  bool tried = false;
  void* handle = nullptr;
  int (*threads)() = nullptr;
  void (*set_threads)(int) = nullptr;
  int users = 0;
  int own_threads = 1;  // what the rest of the process had asked for
};

Library& library() {
  static Library one;
  return one;
}

/// OpenBLAS reserves large buffers, and does not survive being refused one.
bool is_memory_tight() {
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      return true;
  }
  return free_memory(2e8) < 2e8;
}

void load(Library& x) {
  x.tried = true;
  void* const handle =
      is_memory_tight() ? nullptr : dlopen("libopenblas.so.0", RTLD_LAZY | RTLD_LOCAL);
  if (handle == nullptr) return;
  x.threads = reinterpret_cast<int (*)()>(dlsym(handle, "openblas_get_num_threads"));
  x.set_threads = reinterpret_cast<void (*)(int)>(dlsym(handle, "openblas_set_num_threads"));
  // A build without threads has no locks either, and one without LAPACK has no eigensolver.
  const auto parallel = reinterpret_cast<int (*)()>(dlsym(handle, "openblas_get_parallel"));
  if (x.threads != nullptr && x.set_threads != nullptr && parallel != nullptr && parallel() == 1 &&
      dlsym(handle, "zgeev_") != nullptr)
    x.handle = handle;
}

}  // namespace

Lapack::Lapack(double work) {
  if (work < least_lapack_work || kernels().name == "portable") return;
  Library& x = library();
  const std::lock_guard lock(x.mutex);
  x.work += work;
  if (!x.tried && x.work > lapack_loading_work) load(x);
  usable_ = x.handle != nullptr;
  if (!usable_ || x.users++ > 0) return;
  x.own_threads = x.threads();
  if (x.own_threads != 1) x.set_threads(1);
}

Lapack::~Lapack() {
  if (!usable_) return;
  Library& x = library();
  const std::lock_guard lock(x.mutex);
  if (--x.users == 0 && x.own_threads != 1) x.set_threads(x.own_threads);
}

void* Lapack::routine(const char* name) { return dlsym(library().handle, name); }

}  // namespace sunzi::detail
