// Parsing and running a command line, for sunzi and sunzi-mpi.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
}

namespace sunzi::cli {

/// Wrong usage, which ends with status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One subcommand's arguments. Only command.cpp includes CLI11, which is slow to compile.
class Command {
 public:
  explicit Command(CLI::App& app) : app_(&app) {}

  /// The help lists those of a group together.
  Command subcommand(const std::string& name, const std::string& description,
                     const std::string& group = "Subcommands");
  /// For a command that only groups others.
  void require_subcommand();

  /// A name with dashes is an option, and one without is a required argument.
  void text(const std::string& name, std::string& value, const std::string& description);
  /// An argument that may be left out, or an option whose absence matters.
  void text(const std::string& name, std::optional<std::string>& value,
            const std::string& description);
  /// An argument that is given at least `least` times, or an option that may be repeated.
  void texts(const std::string& name, std::vector<std::string>& values, int least,
             const std::string& description);
  /// A decimal number from `least` to `most`.
  void count(const std::string& name, std::optional<std::size_t>& value, std::size_t least,
             std::size_t most, const std::string& description);
  void flag(const std::string& name, bool& value, const std::string& description);
  /// --name sets true, and --no-name sets false.
  void toggle(const std::string& name, std::optional<bool>& value, const std::string& description);

  void run(std::function<void()> action);

 private:
  CLI::App* app_;
};

/// What `dispatch` puts before an argument of calc that starts with a minus sign.
inline constexpr std::string_view expression_mark = " ";

/// Parses the arguments and runs the chosen command. Throws UsageError.
void dispatch(const std::string& name, int argc, const char* const* argv,
              const std::function<void(Command)>& add_commands);
/// The same, with a message for any error. Returns the exit status.
int run_program(const std::string& name, int argc, const char* const* argv,
                const std::function<void(Command)>& add_commands);

}  // namespace sunzi::cli
