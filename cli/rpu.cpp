// sunzi rpu asm, run and clocks
#include <fmt/format.h>

#include <map>

#include "commands.hpp"
#include "convert/rational.hpp"
#include "exact/matrix.hpp"
#include "front/terminal.hpp"
#include "io/output_file.hpp"
#include "io/source.hpp"
#include "rpu/clocks.hpp"
#include "rpu/image.hpp"
#include "rpu/machine.hpp"
#include "sunzi/io.hpp"
#include "support/progress.hpp"

namespace sunzi::cli {
namespace {

using namespace rpu;
using namespace rpu::detail;
using std::size_t;
using sunzi::detail::Access;

void write_file(const std::filesystem::path& path, std::string_view text) {
  sunzi::detail::OutputFile file(path);
  file.write(text);
  file.commit();
}

/// Prints a run's trace as it goes, and keeps its profile and its wraps.
class Recorder {
 public:
  Recorder(const Program& program, std::string name, bool trace)
      : program_(program), name_(std::move(name)), trace_(trace) {}

  [[nodiscard]] std::string place(size_t address) const {
    if (program_.line(address) > 0) return fmt::format("{}:{}", name_, program_.line(address));
    return address < image_of(program_).code.size()
               ? fmt::format("{}:{}, in a routine", name_, last_line_)
               : name_ + ", past the last instruction";
  }

  void record(const Step& step) {
    if (step.issued) return;
    const bool own = program_.line(step.address) > 0;  // routines wrap on purpose
    if (own) last_line_ = program_.line(step.address);
    Totals& totals = totals_[step.address];
    totals = {step.instruction, totals.count + 1, totals.clocks + step.clocks,
              totals.wraps + (step.wrapped && own ? 1 : 0)};
    if (trace_) {
      std::string result;
      if (!step.digits.empty()) {
        result = fmt::format(
            "X = {}", integer_of(Access::system(image_of(program_).format), step.digits).get_str());
      }
      report(fmt::format("{:8} {:4}  {:26}{}{}", clock_, step.address,
                         disassemble(step.instruction), result,
                         step.wrapped && own ? " (wrapped)" : ""));
    }
    clock_ += step.clocks;
  }

  void report_wraps() const {
    for (const auto& [address, totals] : totals_) {
      if (totals.wraps == 0) continue;
      tell(fmt::format("{}: {} wrapped modulo M, {} time{}", place(address),
                       disassemble(totals.instruction), totals.wraps,
                       totals.wraps == 1 ? "" : "s"));
    }
  }

  void report_profile() const {
    report("address  line  instruction                   count      clocks");
    for (const auto& [address, totals] : totals_) {
      const size_t line = program_.line(address);
      report(fmt::format("{:7} {:>5}  {:26}{:9} {:11}", address,
                         line > 0 ? std::to_string(line) : "-", disassemble(totals.instruction),
                         totals.count, totals.clocks));
    }
  }

 private:
  struct Totals {
    Word instruction = 0;
    size_t count = 0;
    size_t clocks = 0;
    size_t wraps = 0;
  };

  const Program& program_;
  std::string name_;
  bool trace_;
  size_t clock_ = 0;
  size_t last_line_ = 0;
  std::map<Word, Totals> totals_;
};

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

  [[nodiscard]] Format format() const { return Format::parse(format_name.value_or("rez9")); }

  [[nodiscard]] Program program() const {
    sunzi::detail::Source source = sunzi::detail::load(file);
    decode(source);
    if (!source.text.starts_with(image_mark))
      return Program::assemble(format(), source.text, source.name);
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
    Recorder recorder(code, file, trace);
    Simulator simulator(code.format(), [&](const Step& step) { recorder.record(step); });
    Host host(code.format(), simulator);
    host.load(code);
    if (!trace) watch_progress();
    const sunzi::detail::Stage stage("clocks, of the limit");
    const Outcome outcome = host.run(given, static_cast<Word>(limit.value_or(100'000'000)));

    for (const auto& [kind, value] : outcome.outputs)
      print(value.to_string(kind == Kind::fraction ? digits.value_or(30) : all_digits) + "\n");
    flush_output();
    if (profile) recorder.report_profile();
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

  void clocks() const {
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
  command.flag("--json", state->json, "Print JSON");
}

}  // namespace sunzi::cli
