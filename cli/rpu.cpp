// sunzi rpu asm, run and clocks
#include <fmt/format.h>

#include "commands.hpp"
#include "convert/rational.hpp"
#include "exact/matrix.hpp"
#include "front/terminal.hpp"
#include "io/output_file.hpp"
#include "io/source.hpp"
#include "recorder.hpp"
#include "rpu/clocks.hpp"
#include "rpu/image.hpp"
#include "sunzi/io.hpp"
#include "support/progress.hpp"
#include "tracer.hpp"

namespace sunzi::cli {
namespace {

using namespace rpu;
using namespace rpu::detail;
using std::size_t;

void write_file(const std::filesystem::path& path, std::string_view text) {
  sunzi::detail::OutputFile file(path);
  file.write(text);
  file.commit();
}

/// A table may have thousands of like warnings.
void tell_some(const std::vector<std::string>& warnings) {
  constexpr size_t most = 5;
  for (size_t i = 0; i < std::min(warnings.size(), most); ++i) tell(warnings[i]);
  if (warnings.size() > most) tell(fmt::format("and {} more like these", warnings.size() - most));
}

struct Rpu {
  std::string file;
  std::optional<std::string> format_name;
  std::optional<std::string> output;
  std::vector<std::string> values;
  std::vector<std::string> input_files;
  std::optional<size_t> digits;
  std::optional<size_t> limit;
  bool trace = false;
  bool profile = false;
  bool listing = false;
  bool json = false;
  bool routines = false;

  [[nodiscard]] Format format() const { return Format::parse(format_name.value_or("rez9")); }

  [[nodiscard]] Program program() const {
    sunzi::detail::Source source = sunzi::detail::load(file);
    decode(source);
    if (!source.text.starts_with(image_mark)) {
      Program assembled = Program::assemble(format(), source.text, source.name);
      tell_some(assembled.warnings());
      return assembled;
    }
    Program image = Program::from_image(source.text, source.name);
    if (format_name && format() != image.format())
      source.refuse("was assembled for " + image.format().name() + "; leave out --format");
    return image;
  }

  void assemble() const {
    std::error_code missing;
    if (output && std::filesystem::equivalent(file, *output, missing))
      throw UsageError("-o would overwrite the program; choose another name");
    const std::string text = listing ? program().disassemble() : program().image();
    output&&* output != "-" ? write_file(*output, text) : print(text);
  }

  [[nodiscard]] std::vector<Rational> inputs() const {
    std::vector<Rational> all(values.begin(), values.end());
    for (const std::string& path : input_files) {
      const RationalMatrix table = read_matrix(path, {.notify = tell});
      for (const auto& entry : sunzi::detail::entries_of(table))
        all.push_back(rational_of(unpacked(entry)));
    }
    return all;
  }

  void run() const {
    const Program code = program();
    const std::vector<Rational> given = inputs();
    Recorder recorder(code, file, given);
    std::optional<Tracer> tracer;
    if (trace) tracer.emplace(code, digits.value_or(30));
    Simulator simulator(code.format(), [&](const Step& step) {
      if (step.issued) return;
      const Rational* const input = recorder.record(step);
      if (tracer) tracer->show(step, input);
    });
    Host host(code.format(), simulator);
    host.load(code);
    if (!trace) watch_progress();
    const sunzi::detail::Stage stage("clocks, of the limit");
    const Outcome outcome = host.run(given, static_cast<Word>(limit.value_or(100'000'000)));

    for (const auto& [kind, value] : outcome.outputs)
      print(value.to_string(kind == Kind::fraction ? digits.value_or(30) : all_digits) + "\n");
    flush_output();
    if (profile) recorder.report_profile();
    tell_some(recorder.losses());
    recorder.report_wraps();
    const std::string summary =
        fmt::format("{} after {} clocks", describe(outcome), outcome.clocks);
    if (outcome.status != Status::halted) {
      throw std::runtime_error(
          fmt::format("{}: {}{}", recorder.place(outcome.address), summary,
                      outcome.status == Status::clock_limit ? "; raise --max-clocks" : ""));
    }
    if (outcome.inputs_used < given.size())
      tell(fmt::format("the program read {} of the {} inputs", outcome.inputs_used, given.size()));
    tell(summary);
  }

  void clocks_of_routines() const {
    std::string text = json ? "{" : "routine       usual  worst found\n";
    for (const std::string_view name : routine_names) {
      const auto [usual, worst] = routine_clocks(format(), name);
      text +=
          json ? fmt::format(R"({}{}  "{}": {{"usual": {}, "worst": {}, "r0": "{}", "r1": "{}"}})",
                             name == routine_names[0] ? "" : ",", '\n', name, usual.clocks,
                             worst.clocks, worst.a.get_str(), worst.b.get_str())
               : fmt::format("{:7}{:12} {:12}\n", name, usual.clocks, worst.clocks);
    }
    print(json ? text + "\n}\n" : text);
  }

  void clocks() const {
    if (routines) return clocks_of_routines();
    std::string text;
    for (const auto& [mnemonic, count] : worst_clocks(format())) {
      text += json ? fmt::format("{}\n  \"{}\": {}", text.empty() ? "{" : ",", mnemonic, count)
                   : fmt::format("{:6}{}\n", mnemonic, count);
    }
    print(json ? text + "\n}\n" : text);
  }
};

}  // namespace

void add_rpu(Command root) {
  const auto state = std::make_shared<Rpu>();
  Command group = root.subcommand("rpu", "The residue processor");
  group.require_subcommand();
  const auto add = [&](const char* name, const char* description, void (Rpu::*action)() const) {
    Command command = group.subcommand(name, description);
    command.text("--format", state->format_name, "The processor's number format (rez9)");
    command.run([state, action] { ((*state).*action)(); });
    return command;
  };

  Command command = add("asm", "Assemble a program into an image", &Rpu::assemble);
  command.text("program", state->file, "Assembly source, or an image");
  command.text("-o,--output", state->output, "Write to this file");
  command.flag("--disassemble", state->listing, "Write a listing and not an image");

  command = add("run", "Run a program on the simulator, and print its outputs", &Rpu::run);
  command.text("program", state->file, "Assembly source, or an image");
  command.texts("inputs", state->values, 0, "The numbers that the program reads");
  command.texts("--input", state->input_files, 0,
                "A matrix file whose entries, row by row, follow them");
  command.count("--digits", state->digits, 1, 10000,
                "Significant decimal digits of fractions (30)");
  command.count("--max-clocks", state->limit, 1, 4'000'000'000,
                "Stop after this many clocks (100,000,000)");
  command.flag("--trace", state->trace, "Show each instruction and its result on standard error");
  command.flag("--profile", state->profile,
               "Show each instruction's count and clocks on standard error");

  add_hardware(group);

  command = add("clocks", "Measure each instruction's most clocks", &Rpu::clocks);
  command.flag("--routines", state->routines,
               "Search for the slowest operands of division and square root instead");
  command.flag("--json", state->json, "Print JSON");
}

}  // namespace sunzi::cli
