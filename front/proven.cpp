#include "proven.hpp"

#include <fmt/core.h>

#include <cmath>

#include "convert/decimal.hpp"
#include "matrix_job.hpp"
#include "terminal.hpp"

namespace sunzi::cli {
namespace {

using namespace detail;
using std::size_t;

void tell_report(const Report& report, bool has_condition) {
  tell("format: " + (report.format.empty() ? "exact integers" : report.format));
  tell(fmt::format("iterations: {}", report.iterations));
  tell(std::isinf(report.condition) ? "condition estimate: infinite"
       : has_condition              ? fmt::format("condition estimate: 1e{:.0f}", report.condition)
                                    : "condition estimate: not needed");
  tell(std::isinf(report.error)
           ? "proven bound: exact"
           : fmt::format("proven bound: relative error below 1e{:.0f} in every entry",
                         std::ceil(report.error)));
}

struct Proven {
  const Function& function;
  std::function<std::vector<Exacts>(Request&)> compute;
  Plotter plotter;
  std::vector<std::string> files = std::vector<std::string>(function.inputs.size());
  std::optional<std::string> optional_file{};
  std::optional<std::string> plot{};
  std::vector<std::optional<std::string>> more{function.more_outputs.size()};
  std::string exponent{};
  bool exact = false;
  bool verbose = false;
  MatrixJob job{};

  [[nodiscard]] Exact parsed_exponent() const {
    try {
      Exact k = parse_number(exponent);
      checked_exponent(k);
      return k;
    } catch (const std::invalid_argument&) {
      throw UsageError("K must be a whole number or a fraction, of at most 63 bits");
    }
  }

  void run() {
    const bool whole = function.results == Function::Results::whole;
    Request request{{}, {whole ? all_digits : job.digits_or_all(exact), verbose}};
    if (!function.exponent.empty()) request.exponent = parsed_exponent();
    for (size_t k = 0; k < more.size(); ++k) {
      request.wanted.at(k + 1) = more[k].has_value();
      if (more[k]) job.add_output(function.more_outputs[k].name, *more[k]);
    }
    if (plot) job.add_picture("--plot", *plot);
    if (function.inputs.back().optional)
      optional_file ? void(files.back() = *optional_file) : files.pop_back();
    request.inputs = job.start(files);
    std::vector<Exacts> results;
    try {
      results = compute(request);
    } catch (const SingularMatrix& error) {
      throw std::domain_error(
          fmt::format("{}: {}{}", optional_file.value_or(files[0]), error.what(),
                      function.name == "solve" ? "; lstsq finds the solution of least norm" : ""));
    } catch (const std::logic_error& error) {
      throw std::domain_error(fmt::format("{}: {}", files[0], error.what()));
    }
    std::vector<std::optional<Exacts>> written{results[0]};
    for (size_t k = 0; k < more.size(); ++k) {
      if (more[k])
        written.push_back(request.verdict.empty() ? std::optional(results[k + 1]) : std::nullopt);
    }
    job.finish(written, request.goal.digits,
               plot ? plotter(results[0], files[0] == "-" ? "standard input" : files[0]) : "");
    flush_output();
    if (!request.remark.empty()) tell(request.remark);
    for (const std::string& caveat : caveats(request.goal)) tell(caveat);
    if (verbose) tell_report(request.goal.report, !whole && function.plotted.empty());
    if (!request.verdict.empty())
      throw std::domain_error(fmt::format("{}: {}", files[0], request.verdict));
  }
};

}  // namespace

void add_proven(Command root, const Function& function,
                std::function<std::vector<Exacts>(Request&)> run, Plotter plotter) {
  const std::shared_ptr<Proven> state(
      new Proven{function, run ? std::move(run) : function.run, std::move(plotter)});
  Command command = root.subcommand(std::string(function.name), std::string(function.summary),
                                    std::string(function.group));
  for (size_t k = 0; k < state->files.size(); ++k) {
    const std::string name(function.inputs[k].name);
    const std::string help(function.inputs[k].help);
    function.inputs[k].optional ? command.text(name, state->optional_file, help)
                                : command.text(name, state->files[k], help);
  }
  if (!function.plotted.empty())
    command.text("--plot", state->plot, "Also draw them, in this SVG file");
  if (!function.exponent.empty())
    command.text("K", state->exponent, std::string(function.exponent));
  for (size_t k = 0; k < state->more.size(); ++k) {
    command.text(std::string(function.more_outputs[k].name), state->more[k],
                 std::string(function.more_outputs[k].help));
  }
  if (function.results == Function::Results::rational)
    command.flag("--exact", state->exact, "Print exact decimals, or fractions in lowest terms");
  state->job.add_options(command);
  command.flag("--verbose", state->verbose,
               "Report the format, the iterations, the condition and the proven bound");
  command.run([state] { state->run(); });
}

}  // namespace sunzi::cli
