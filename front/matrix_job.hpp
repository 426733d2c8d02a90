// The options, input and output that all matrix commands share.
#pragma once

#include <list>
#include <span>

#include "command.hpp"
#include "exact/exacts.hpp"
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
  std::vector<detail::Exacts> start(std::span<const std::string> inputs);
  /// A further result goes to that file, which `option` has named. Comes before `prepare`.
  void add_output(std::string_view option, const std::string& name);
  /// The same for a picture, which comes last.
  void add_picture(std::string_view option, const std::string& name);
  /// The results, for the main output and then the further ones; one that is missing leaves no
  /// file. No file is left unless all are whole.
  void finish(std::span<const std::optional<detail::Exacts>> results, std::size_t digits,
              std::string_view picture);
  /// For a command that has written to `file` itself.
  void commit(std::string_view warning);

  [[nodiscard]] std::size_t digits() const { return digits_.value_or(30); }
  /// For a command with --exact.
  [[nodiscard]] std::size_t digits_or_all(bool exact) const;
  [[nodiscard]] ReadOptions read_options(const std::string& input) const;
  [[nodiscard]] detail::FileFormat file_format() const { return outputs_.front().format; }
  /// Null for standard output.
  [[nodiscard]] detail::OutputFile* file() {
    return outputs_.front().file ? &*outputs_.front().file : nullptr;
  }

 private:
  struct Output {
    std::string option = "-o";
    std::optional<std::string> name{};
    detail::FileFormat format = detail::FileFormat::csv;
    bool picture = false;
    std::optional<detail::OutputFile> file{};
  };
  void open_outputs(std::span<const std::string> inputs);

  std::optional<std::size_t> digits_;
  std::optional<std::size_t> threads_;
  std::optional<std::string> memory_;
  std::optional<std::string> delimiter_;
  std::optional<std::string> decimal_;
  std::optional<bool> header_;
  std::vector<std::string> headed_;
  std::list<Output> outputs_ = std::list<Output>(1);
};

}  // namespace sunzi::cli
