// Formats text in threads, and sends it on in order.
#pragma once

#include <fmt/format.h>

#include <array>
#include <vector>

#include "io/write.hpp"
#include "support/parallel.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {

/// Only the calling thread uses the sink. While it sends one batch, the others format the next.
class Printer {
 public:
  explicit Printer(ByteSink sink) : sink_(std::move(sink)) {}

  /// Prints what append(text, first, end) adds for each run of the items 0 … count − 1.
  template <class Append>
  void print(std::size_t count, const Append& append) {
    constexpr std::size_t run = tuning::printed_run;
    const std::size_t threads = std::min<std::size_t>(thread_count(), 64);
    const std::size_t batch = run * tuning::printed_runs * threads;
    for (std::size_t first = 0; first < count; first += batch) {
      const std::size_t end = std::min(count, first + batch);
      const std::size_t runs = ceil_div(end - first, run);
      const Lap lap(first, count > batch ? count : 1);
      report_progress("writing", 0);
      if (threads == 1 || runs == 1) flush();  // and so use the same memory again
      if (pending_ > 0) std::swap(texts_[0], texts_[1]);
      const auto sent = std::span(texts_[1]).first(std::exchange(pending_, 0));
      if (texts_[0].size() < runs) texts_[0].resize(runs);
      run_in_threads(
          runs, tuning::text_entry_work * static_cast<double>(end - first),
          [&](std::size_t t) {
            texts_[0][t].clear();
            append(texts_[0][t], first + t * run, std::min(end, first + (t + 1) * run));
          },
          sent.empty() ? std::function<void()>() : [&] { send(sent); });
      pending_ = runs;
    }
  }

  void print(std::string_view text) {
    flush();
    sink_(text);
  }

  void flush() { send(std::span(texts_[0]).first(std::exchange(pending_, 0))); }

 private:
  void send(std::span<const fmt::memory_buffer> texts) const {
    for (const fmt::memory_buffer& text : texts) sink_({text.data(), text.size()});
  }

  ByteSink sink_;
  std::array<std::vector<fmt::memory_buffer>, 2> texts_;  // the last batch, and the one before
  std::size_t pending_ = 0;                               // the runs of the last that are not sent
};

}  // namespace sunzi::detail
