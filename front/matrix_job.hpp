// The options, input and output that all matrix commands share.
#pragma once

#include <span>

#include "command.hpp"
#include "io/output_file.hpp"
#include "io/write.hpp"
#include "sunzi/io.hpp"

namespace sunzi::cli {

/// The kind of file that the name asks for. Throws UsageError.
detail::FileFormat output_format(const std::string& name);

class MatrixJob {
 public:
  void add_options(Command& command);

  /// Checks the options, and opens the output so that a bad path fails before the work.
  void prepare(std::span<const std::string> inputs);
  /// Prepares, and reads.
  std::vector<RationalMatrix> start(std::span<const std::string> inputs);
  void finish(const RationalMatrix& result, std::size_t digits);
  /// For a command that has written to `file` itself.
  void commit(std::string_view warning);

  [[nodiscard]] std::size_t digits() const { return digits_.value_or(30); }
  /// For a command with --exact.
  [[nodiscard]] std::size_t digits_or_all(bool exact) const;
  [[nodiscard]] ReadOptions read_options(const std::string& input) const;
  [[nodiscard]] detail::FileFormat file_format() const { return format_; }
  /// Null for standard output.
  [[nodiscard]] detail::OutputFile* file() { return file_ ? &*file_ : nullptr; }

 private:
  void open_output(std::span<const std::string> inputs);

  std::optional<std::size_t> digits_;
  std::optional<std::size_t> threads_;
  std::optional<std::string> memory_;
  std::optional<std::string> output_;
  std::optional<std::string> delimiter_;
  std::optional<std::string> decimal_;
  std::optional<bool> header_;
  std::vector<std::string> headed_;
  detail::FileFormat format_ = detail::FileFormat::csv;
  std::optional<detail::OutputFile> file_;
};

}  // namespace sunzi::cli
