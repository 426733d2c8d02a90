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
};

inline Progress& progress() {
  thread_local Progress current;
  return current;
}

/// `done` is the finished share, from 0 to 1, of the innermost stage's current loop.
inline void report_progress(double done) {
  const Progress& current = progress();
  if (current.watcher && !current.stage.empty()) current.watcher(current.stage, done);
}

/// For a loop that is a stage of its own.
inline void report_progress(std::string_view stage, double done) {
  if (progress().watcher) progress().watcher(stage, done);
}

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
