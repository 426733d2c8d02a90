// sunzi calc [EXPR]
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <sstream>

#include "calc/calculator.hpp"
#include "commands.hpp"
#include "front/terminal.hpp"
#include "io/source.hpp"

namespace sunzi::cli {
namespace {

using detail::calc::Calculator;

void answer(Calculator& calculator, std::string_view text) {
  for (const auto& [value, note] : calculator.run(text)) {
    print(value + "\n");
    flush_output();
    if (!note.empty()) tell(note);
  }
}

/// An error ends its line only. Without a terminal it also sets the exit status.
void answer_lines(Calculator& calculator, std::istream& lines) {
  const bool terminal = isatty(STDIN_FILENO) != 0;
  if (terminal) tell("enter expressions or x = …; help lists the functions, and quit ends");
  std::size_t failures = 0;
  std::string line;
  for (std::size_t number = 1; (!terminal || std::cerr << "> ") && std::getline(lines, line);
       ++number) {
    if (number == 1 && line.starts_with("\uFEFF")) line.erase(0, 3);
    if (line.ends_with('\r')) line.pop_back();
    std::ranges::replace(line, '\r', '\n');
    if (line == "quit" || line == "exit") break;
    try {
      line == "help" ? tell(detail::calc::function_names()) : answer(calculator, line);
    } catch (const std::invalid_argument& error) {
      tell(terminal ? error.what() : "line " + std::to_string(number) + ", " + error.what());
      ++failures;
    }
  }
  if (terminal && std::cin.eof()) std::cerr << '\n';
  if (!terminal && failures > 0)
    throw std::runtime_error(std::to_string(failures) + " of the lines had an error");
}

struct Calc {
  std::optional<std::string> expression;
  std::optional<std::string> format;
  std::optional<std::size_t> digits;
  detail::calc::Settings settings;

  void run() {
    if (settings.residues && !format)
      throw UsageError("--residues needs --format, which gives the moduli");
    if (format) settings.format = Format::parse(*format);
    settings.digits = digits.value_or(settings.digits);
    Calculator calculator(settings);
    if (!expression) {
      // A pipe is answered line by line. A file is read whole, in whatever encoding it has.
      if (std::error_code unknown; !std::filesystem::is_regular_file("/dev/stdin", unknown))
        return answer_lines(calculator, std::cin);
      detail::Source source = detail::load("-");
      decode(source);
      std::istringstream lines{std::string(source.text)};
      return answer_lines(calculator, lines);
    }
    std::string_view text = *expression;
    if (text.starts_with(std::string(expression_mark) + "-"))
      text.remove_prefix(expression_mark.size());
    if (text.find_first_not_of(" \t\r\n;") == std::string_view::npos)
      throw std::invalid_argument("the expression is empty");
    answer(calculator, text);
  }
};

}  // namespace

void add_calc(Command root) {
  const auto state = std::make_shared<Calc>();
  Command command = root.subcommand("calc", "Evaluate an expression in residues");
  command.text("expression", state->expression,
               "With + - * / % ^, comparisons, x = …; and " + detail::calc::function_names() +
                   ". Without it, one on each line of standard input");
  command.text("--format", state->format, "Round each literal and operation once in this format");
  command.count("--digits", state->digits, 1, 10000, "Significant decimal digits (30)");
  command.flag("--integer", state->settings.integer,
               "Compute with whole numbers, and print them in full");
  command.flag("--residues", state->settings.residues, "Print the result's residue digits");
  command.run([state] { state->run(); });
}

}  // namespace sunzi::cli
