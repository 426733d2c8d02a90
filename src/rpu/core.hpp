// The simulator's sequencer: the state of the machine, and one instruction at a time.
#pragma once

#include <deque>
#include <optional>

#include "rpu/datapath.hpp"

namespace sunzi::rpu::detail {

class Core {
 public:
  Core(const sunzi::detail::SystemPtr& system, std::function<void(const Step&)> on_step);

  Word read(Word address);
  void write(Word address, Word value);

 private:
  /// Runs until the core stops, or has to wait for the host.
  void proceed();
  void start(std::optional<Word> issued, Word address);
  void finish(Status status, Word code = 0);
  [[nodiscard]] Word instruction() const { return issued_ ? *issued_ : program_[address_]; }
  [[nodiscard]] Word status_word() const;

  void execute(Op op, Word word);
  /// Each returns the new value of rd, if there is one.
  std::optional<Digits> execute_residue(Op op, Word word);
  std::optional<Digits> execute_memory(Op op, Word word);
  void execute_control(Op op, Word word);
  Digits& data(Word address);
  void jump(Word target);

  // Wraps are found by an observer outside the datapath, and only if someone listens.
  [[nodiscard]] mpz_class value_of(const Digits& x) const;
  void observe(const std::function<mpz_class()>& exact);

  Datapath path_;
  std::function<void(const Step&)> on_step_;
  std::vector<Word> program_ = std::vector<Word>(program_words);
  std::vector<Digits> data_ = std::vector<Digits>(data_words);  // empty until first used
  std::vector<Digits> registers_;
  std::array<std::uint16_t, register_count> counters_{};
  std::vector<Word> stack_;
  int order_ = 0;

  bool running_ = false;
  bool done_ = false;
  bool wrapped_ = false;
  std::optional<Word> issued_;
  Word address_ = 0;
  Word next_ = 0;
  Word limit_ = 0;
  Word interrupts_ = interrupts_at_reset;
  Status ending_ = Status::halted;
  Word code_ = 0;
  std::vector<Word> input_;
  std::deque<Word> output_;
  Kind output_kind_ = Kind::integer;
};

}  // namespace sunzi::rpu::detail
