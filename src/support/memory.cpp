#include "support/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <stdexcept>

namespace sunzi::detail {
namespace {

double usable_memory() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
  }
  double container = 0;
  if (std::ifstream("/sys/fs/cgroup/memory.max") >> container) bytes = std::min(bytes, container);
  return bytes;
}

}  // namespace

void require_memory(double bytes, std::string_view what) {
  if (bytes < 1e7) return;
  const double usable = usable_memory();
  if (bytes > usable) {
    throw std::length_error(
        fmt::format("{} needs about {:.3g} GB of memory, and there are {:.3g} GB", what,
                    bytes / 1e9, usable / 1e9));
  }
}

}  // namespace sunzi::detail
