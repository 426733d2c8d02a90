#include "terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <system_error>

#include "support/progress.hpp"

namespace sunzi::cli {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

bool progress_shown = false;

void to_standard_error(const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
}

[[noreturn]] void fail() {
  throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
}

}  // namespace

void print(std::string_view text) {
  static const bool on_terminal = isatty(STDOUT_FILENO) != 0;
  if (on_terminal) {  // the result itself shows the progress
    clear_progress();
    detail::progress().watcher = nullptr;
  }
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) fail();
}

void flush_output() {
  if (std::fflush(stdout) != 0) fail();
}

void report(std::string_view line) {
  clear_progress();
  to_standard_error(fmt::format("{}\n", line));
}

void tell(std::string_view message) { report(fmt::format("sunzi: {}", message)); }

void watch_progress() {
  if (isatty(STDERR_FILENO) == 0) return;
  detail::progress().watcher = [next = Clock::now() + 500ms](std::string_view stage,
                                                             double done) mutable {
    if (Clock::now() < next) return;
    next = Clock::now() + 100ms;
    to_standard_error(fmt::format("\r{} {:3.0f}%\033[K", stage, 100 * done));
    progress_shown = true;
  };
}

void clear_progress() {
  if (progress_shown) to_standard_error("\r\033[K");
  progress_shown = false;
}

}  // namespace sunzi::cli
