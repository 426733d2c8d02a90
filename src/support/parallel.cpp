#include "support/parallel.hpp"

#include <omp.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "sunzi/threads.hpp"
#include "support/progress.hpp"

namespace sunzi {
namespace {

std::atomic<unsigned> requested_threads{0};

/// Whether this thread is running a task. Loops inside a task stay on its thread.
thread_local bool in_task = false;

/// The child of a fork has lost OpenMP's threads, and would wait for them for ever.
std::atomic<bool> threads_lost{false};

int threads_for(std::size_t tasks, double work) {
  [[maybe_unused]] static const int watching_forks =
      pthread_atfork(nullptr, nullptr, [] { threads_lost = true; });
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
                            const std::function<void(std::size_t)>& task) {
  if (in_task) {
    for (std::size_t i = 0; i < tasks; ++i) task(i);
    return;
  }
  std::atomic<std::size_t> failed{tasks};
  std::exception_ptr failure;
  std::mutex mutex;
  const int threads = threads_for(tasks, work);
#pragma omp parallel for schedule(dynamic) num_threads(threads)
  for (std::size_t i = 0; i < tasks; ++i) {
    if (i > failed) continue;
    in_task = true;
    try {
      report_progress(static_cast<double>(i) / static_cast<double>(tasks));
      task(i);
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (i < failed) {
        failed = i;
        failure = std::current_exception();
      }
    }
    in_task = false;
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sunzi
