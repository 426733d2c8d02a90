// The options, input and output that all matrix commands share.
#pragma once

#include <span>

#include "command.hpp"
#include "io/output_file.hpp"
#include "io/write.hpp"
#include "sunzi/io.hpp"

namespace sunzi::cli {

class MatrixJob {
 public:
  void add_options(Command& command);

  /// Checks the options, opens the output so that a bad path fails before the work, and reads.
  std::vector<RationalMatrix> start(std::span<const std::string> inputs);
  void finish(const RationalMatrix& result, std::size_t digits);

  [[nodiscard]] bool has_digits() const { return digits_.has_value(); }
  [[nodiscard]] std::size_t digits() const { return digits_.value_or(30); }

 private:
  [[nodiscard]] ReadOptions read_options() const;
  void open_output(std::span<const std::string> inputs);

  std::optional<std::size_t> digits_;
  std::optional<std::size_t> threads_;
  std::optional<std::string> memory_;
  std::optional<std::string> output_;
  std::optional<std::string> delimiter_;
  std::optional<std::string> decimal_;
  std::optional<bool> header_;
  detail::FileFormat format_ = detail::FileFormat::csv;
  std::optional<detail::OutputFile> file_;
};

}  // namespace sunzi::cli
