#include "support/parallel.hpp"

#include <omp.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <fstream>
#include <mutex>
#include <sstream>

#include "sunzi/threads.hpp"
#include "support/progress.hpp"

namespace sunzi {
namespace {

std::atomic<unsigned> requested_threads{0};

/// Whether this thread is running a task. Loops inside a task stay on its thread.
thread_local bool in_task = false;

/// The child of a fork has lost OpenMP's threads, and would wait for them for ever.
std::atomic<bool> threads_lost{false};

/// From the moment of loading, since any library's use of OpenMP starts those threads.
[[maybe_unused]] const int watching_forks =
    pthread_atfork(nullptr, nullptr, [] { threads_lost = true; });

/// Whether this process was forked and has run no program since, as one that loads Sunzi only after
/// the fork may be. Linux has that among a process's flags, the seventh field after its name.
bool is_forked_child() {
  std::string line;
  std::getline(std::ifstream("/proc/self/stat"), line);
  std::istringstream fields(line.substr(line.rfind(')') + 1));
  std::string skipped;
  for (int i = 0; i < 6; ++i) fields >> skipped;
  unsigned long flags = 0;
  constexpr unsigned long forked_without_exec = 0x40;
  return fields >> flags && (flags & forked_without_exec) != 0;
}

int threads_for(std::size_t tasks, double work) {
  static const bool forked = is_forked_child();
  if (forked) threads_lost = true;
  const auto most = static_cast<double>(detail::thread_count());
  return static_cast<int>(
      std::min({most, static_cast<double>(tasks), 2 * work / detail::tuning::parallel_work}));
}

}  // namespace

void set_threads(unsigned count) { requested_threads = count; }

std::size_t detail::thread_count() {
  if (threads_lost || in_task) return 1;
  const unsigned requested = requested_threads;
  return requested != 0 ? requested : static_cast<std::size_t>(omp_get_max_threads());
}

std::size_t detail::team_size() { return static_cast<std::size_t>(omp_get_num_threads()); }

void detail::run_in_threads(std::size_t tasks, double work,
                            const std::function<void(std::size_t)>& task,
                            const std::function<void()>& first) {
  const int threads = in_task ? 1 : std::max(threads_for(tasks + (first ? 1 : 0), work), 1);
  const bool nested = in_task;
  std::atomic<std::size_t> next{1};  // `first` is step 0
  std::atomic<std::size_t> failed{tasks + 1};
  std::exception_ptr failure;
  std::mutex mutex;
  const auto run = [&](std::size_t step) {
    try {
      if (step == 0) return first();
      if (!nested) report_progress(static_cast<double>(step - 1) / static_cast<double>(tasks));
      task(step - 1);
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (step < failed) {
        failed = step;
        failure = std::current_exception();
      }
    }
  };
  const auto take_part = [&](bool leads) {
    in_task = true;
    if (leads && first) run(0);
    for (std::size_t step = next++; step < failed; step = next++) run(step);
    in_task = nested;
  };
  if (threads == 1) {
    take_part(true);
  } else {
#pragma omp parallel num_threads(threads)
    take_part(omp_get_thread_num() == 0);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sunzi
