// The one place where work is shared among threads.
#pragma once

#include <cstddef>
#include <functional>

#include "support/tuning.hpp"

namespace sunzi::detail {

/// The most threads that work started here may use.
std::size_t thread_count();

/// The threads that share the loop which this one is in.
std::size_t team_size();

/// Runs the tasks on as many threads as the work repays, and reports progress. Rethrows the
/// exception of the lowest task that threw, so that errors do not depend on the thread count.
/// The calling thread runs `first`, if there is one, while the others start.
void run_in_threads(std::size_t tasks, double work, const std::function<void(std::size_t)>& task,
                    const std::function<void()>& first = {});

/// Calls task(0) … task(tasks − 1), which together cost about `work` digit multiply-adds.
template <class Task>
void parallel_for(std::size_t tasks, double work, const Task& task) {
  if (tasks > 1 && work >= tuning::parallel_work) {
    run_in_threads(tasks, work, std::cref(task));
  } else {
    for (std::size_t i = 0; i < tasks; ++i) task(i);
  }
}

constexpr std::size_t ceil_div(std::size_t a, std::size_t b) { return (a + b - 1) / b; }
constexpr std::size_t round_up(std::size_t a, std::size_t b) { return ceil_div(a, b) * b; }

/// The length, a multiple of `unit`, that cuts total ≥ 1 into like runs of about `most` or less.
constexpr std::size_t even_run(std::size_t total, std::size_t most, std::size_t unit = 2) {
  return round_up(total <= most ? total : ceil_div(total, ceil_div(total, most)), unit);
}

}  // namespace sunzi::detail
