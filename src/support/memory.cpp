#include "support/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <fstream>
#include <stdexcept>

#include "sunzi/memory.hpp"

namespace sunzi {
namespace {

std::atomic<std::size_t> chosen_limit{0};

struct Budget {
  double limit;
  double used;
  [[nodiscard]] double left() const { return limit - used; }
};

double machine_memory(double page) {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page;
  for (const char* file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double container = 0; std::ifstream(file) >> container) bytes = std::min(bytes, container);
  }
  return bytes;
}

/// The limit that is nearest.
Budget tightest_budget() {
  static const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  static const double machine = machine_memory(page);
  double mapped = 0;
  double resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  const std::size_t chosen = chosen_limit;
  Budget budget{chosen != 0 ? static_cast<double>(chosen) : machine, resident * page};
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    const Budget other{static_cast<double>(limit.rlim_cur),
                       (resource == RLIMIT_AS ? mapped : resident) * page};
    if (other.left() < budget.left()) budget = other;
  }
  return budget;
}

std::string in_words(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", std::ceil(bytes / 1e6))
                     : fmt::format("{:.3g} GB", bytes / 1e9);
}

}  // namespace

void set_memory_limit(std::size_t bytes) { chosen_limit = bytes; }

std::size_t detail::memory_limit() { return chosen_limit; }

double detail::free_memory(double wanted) {
  if (wanted < 1e6) return wanted;
  if (const double left = tightest_budget().left(); left >= wanted) return left;
  release_kept_storage();
  return tightest_budget().left();
}

std::string detail::out_of_memory() {
  return fmt::format(
      "out of memory: this needs more than the limit of {} (see --memory and ulimit)",
      in_words(tightest_budget().limit));
}

void detail::require_memory(double bytes, std::string_view what) {
  if (free_memory(bytes) >= bytes) return;
  const Budget budget = tightest_budget();
  throw NoMemory(
      fmt::format("{} needs about {} of memory in all, and the limit is {} (see --memory)", what,
                  in_words(bytes + budget.used), in_words(budget.limit)));
}

}  // namespace sunzi
