#include "command.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "convert/decimal.hpp"

namespace sunzi::cli {

Command Command::subcommand(const std::string& name, const std::string& description,
                            const std::string& group) {
  return Command(*app_->add_subcommand(name, description)->group(group));
}

void Command::require_subcommand() { app_->require_subcommand(1); }

void Command::text(const std::string& name, std::string& value, const std::string& description) {
  app_->add_option(name, value, description)->required(!name.starts_with('-'));
}

void Command::text(const std::string& name, std::optional<std::string>& value,
                   const std::string& description) {
  app_->add_option_function<std::string>(
      name, [&value](const std::string& given) { value = given; }, description);
}

void Command::texts(const std::string& name, std::vector<std::string>& values, int least,
                    const std::string& description) {
  CLI::Option* const option = app_->add_option(name, values, description);
  if (name.starts_with('-')) {
    option->allow_extra_args(false);
  } else if (least > 0) {
    option->required()->expected(least, -1);
  }
}

void Command::count(const std::string& name, std::optional<std::size_t>& value, std::size_t least,
                    std::size_t most, const std::string& description) {
  // CLI11 itself would read 010 as eight.
  const auto parse = [&value, name, least, most](const std::string& given) {
    std::size_t number = 0;
    const char* const end = given.data() + given.size();
    const auto result = std::from_chars(given.data(), end, number);
    if (result.ec != std::errc() || result.ptr != end || number < least || number > most) {
      throw UsageError(fmt::format("{} takes a whole number from {} to {}, not {}", name, least,
                                   most, detail::quoted(given)));
    }
    value = number;
  };
  app_->add_option_function<std::string>(name, parse, description)->type_name("N");
}

void Command::flag(const std::string& name, bool& value, const std::string& description) {
  app_->add_flag(name, value, description);
}

void Command::toggle(const std::string& name, std::optional<bool>& value,
                     const std::string& description) {
  CLI::Option* const yes = app_->add_flag_callback(
      "--" + name, [&value] { value = true; }, description);
  app_->add_flag_callback(
          "--no-" + name, [&value] { value = false; }, "The opposite")
      ->excludes(yes);
}

void Command::run(std::function<void()> action) { app_->callback(std::move(action)); }

void dispatch(const std::string& name, int argc, const char* const* argv,
              const std::function<void(Command)>& add_commands) {
  CLI::App app("High-precision arithmetic and linear algebra in a residue number system", name);
  app.set_version_flag("--version", name + " " SUNZI_VERSION);
  app.require_subcommand(0, 1);
  add_commands(Command(app));
  // An expression such as -sqrt(2) is no option. CLI11 takes its arguments last first.
  std::vector<std::string> arguments;
  for (int i = argc - 1; i > 0; --i) {
    std::string given = argv[i];
    // Nor is a number such as -.5, though CLI11 knows only those that go on with a decimal digit.
    if (given.starts_with("-.") && detail::is_number(given) && std::string_view(argv[1]) == "rpu")
      given.insert(1, "0");
    const bool expression =
        std::string_view(argv[1]) == "calc" && given.size() > 1 && given[0] == '-' &&
        given != "-h" && !(given[1] == '-' && (given.size() == 2 || std::isalpha(given[2]) != 0));
    arguments.push_back(expression ? std::string(expression_mark) + given : given);
  }
  try {
    app.parse(arguments);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  if (app.get_subcommands().empty()) throw UsageError("a command is required, such as matmul");
}

}  // namespace sunzi::cli
