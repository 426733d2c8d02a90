// What a run on the simulator leaves to report: its profile, its wraps and its lost inputs.
#pragma once

#include <map>
#include <span>

#include "sunzi/rpu.hpp"

namespace sunzi::cli {

class Recorder {
 public:
  Recorder(rpu::Program program, std::string name, std::span<const Rational> inputs)
      : program_(std::move(program)), name_(std::move(name)), inputs_(inputs) {}

  /// Takes each step of the program in turn. Returns the input that it read, if any.
  const Rational* record(const rpu::Step& step);

  /// The file and line of an address, for a message.
  [[nodiscard]] std::string place(std::size_t address) const;
  [[nodiscard]] const std::vector<std::string>& losses() const { return losses_; }
  void report_wraps() const;
  void report_profile() const;

 private:
  struct Totals {
    std::uint32_t instruction = 0;
    std::size_t count = 0;
    std::size_t clocks = 0;
    std::size_t wraps = 0;
  };

  rpu::Program program_;
  std::string name_;
  std::span<const Rational> inputs_;
  std::size_t inputs_read_ = 0;
  std::size_t last_line_ = 0;
  std::map<std::uint32_t, Totals> totals_;
  std::vector<std::string> losses_;
};

}  // namespace sunzi::cli
