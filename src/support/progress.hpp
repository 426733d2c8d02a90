// Lets a front end watch a long operation. Each thread has its own watcher, or none.
#pragma once

#include <functional>
#include <string_view>
#include <utility>

namespace sunzi::detail {

using Watcher = std::function<void(std::string_view stage, double done)>;

struct Progress {
  Watcher watcher;
  std::string_view stage;
  double overall = -1;  ///< if it is not negative, it stands for every inner loop's share
};

inline Progress& progress() {
  thread_local Progress current;
  return current;
}

/// For a loop that is a stage of its own. `done` is its finished share, from 0 to 1.
inline void report_progress(std::string_view stage, double done) {
  const Progress& current = progress();
  if (current.watcher) current.watcher(stage, current.overall < 0 ? done : current.overall);
}

/// For the innermost stage's current loop.
inline void report_progress(double done) {
  if (!progress().stage.empty()) report_progress(progress().stage, done);
}

/// One of the parts of a job that goes through the same stages again and again.
class Lap {
 public:
  Lap(std::size_t lap, std::size_t laps) : outer_(progress().overall) {
    if (outer_ < 0 && laps > 1)
      progress().overall = static_cast<double>(lap) / static_cast<double>(laps);
  }
  ~Lap() { progress().overall = outer_; }
  Lap(const Lap&) = delete;
  Lap& operator=(const Lap&) = delete;

 private:
  double outer_;
};

/// Names the work that is done while it lives.
class Stage {
 public:
  explicit Stage(std::string_view name) : outer_(std::exchange(progress().stage, name)) {}
  ~Stage() { progress().stage = outer_; }
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;

 private:
  std::string_view outer_;
};

}  // namespace sunzi::detail
