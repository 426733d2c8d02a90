// One job of the matrix engine. In every clock its streams show what those of the Verilog do.
#pragma once

#include <deque>
#include <optional>

#include "engine/arithmetic.hpp"
#include "matrix/product.hpp"

namespace sunzi::rpu::detail {

struct Beat {
  Word data;
  bool overflow;
  bool last;
  bool operator==(const Beat&) const = default;
};

class EngineModel {
 public:
  /// In the clock in which the write to `start` is answered. In: a shape that the design takes.
  EngineModel(const EngineDesign& design, sunzi::detail::Shape shape) : d_(design), shape_(shape) {}

  /// What this clock shows.
  [[nodiscard]] bool is_ready() const { return now_ >= ready_from_; }
  [[nodiscard]] std::optional<Beat> offered() const;
  /// Ends the clock, in which the other side offers this, and is ready or not.
  void clock(std::optional<Word> input, bool output_ready);

  [[nodiscard]] bool is_done() const { return now_ >= done_from_; }
  /// As the register has it.
  [[nodiscard]] std::uint64_t clocks() const { return std::min(now_, done_from_) - 1; }

 private:
  using Time = std::uint64_t;
  static constexpr Time never = ~Time{0};

  /// Counts events, each from the clock on in which it shows.
  class Counter {
   public:
    void add_at(Time time) { pending_.push_back(time); }
    std::size_t at(Time now) {
      for (; !pending_.empty() && pending_.front() <= now; ++count_) pending_.pop_front();
      return count_;
    }

   private:
    std::deque<Time> pending_;
    std::size_t count_ = 0;
  };

  void take_word(Word word);
  void start_group();

  const EngineDesign& d_;
  sunzi::detail::Shape shape_;
  Time now_ = 0;
  Time done_from_ = never;

  Time ready_from_ = never;
  Time between_from_ = 1;  // lines
  std::size_t lines_ = 0;  // that have begun
  std::vector<Word> operand_;
  Line line_;
  std::vector<Line> columns_;
  std::deque<Line> rows_;
  Counter rows_stored_;
  Counter rows_freed_;

  Time rested_from_ = 0;
  std::size_t row_ = 0;  // of the next group
  std::size_t column_ = 0;
  Counter frames_;
  Counter words_sent_;
  std::deque<std::pair<Time, Beat>> queue_;
};

}  // namespace sunzi::rpu::detail
