#include "proven.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "terminal.hpp"

namespace sunzi::cli {

void Proven::run(const Function& function, bool exact) {
  const std::string_view text =
      std::string_view(exponent_text).substr(exponent_text.starts_with('+') ? 1 : 0);
  if (const auto [end, error] = std::from_chars(text.begin(), text.end(), exponent);
      !exponent_text.empty() && (error != std::errc() || end != text.end())) {
    throw UsageError("K must be a whole number of at most 63 bits");
  }
  const Matrices matrices = job.start(files);
  RationalMatrix result;
  try {
    result = function(matrices, *this);
  } catch (const SingularMatrix& error) {
    throw std::domain_error(
        fmt::format("{}: {}{}", files[0], error.what(),
                    files.size() > 1 ? "; lstsq finds the solution of least norm" : ""));
  } catch (const std::logic_error& error) {
    throw std::domain_error(fmt::format("{}: {}", files[0], error.what()));
  }
  job.finish(result, exact ? all_digits : job.digits());
  flush_output();
  if (report.unproven_zeros > 0) {
    tell(fmt::format(
        "{} of the entries printed as 0 are only proven to be below 1e-{} of the largest",
        report.unproven_zeros, 2 * job.digits()));
  }
  if (!verbose) return;
  tell("format: " + (report.format.empty() ? "exact integers" : report.format));
  tell(fmt::format("iterations: {}", report.iterations));
  tell(std::isinf(report.condition) ? "condition estimate: infinite"
       : exact                      ? "condition estimate: not needed"
               : fmt::format("condition estimate: 1e{:.0f}", report.condition));
  tell(std::isinf(report.error)
           ? "proven bound: exact"
           : fmt::format("proven bound: relative error below 1e{:.0f} in every entry",
                         std::ceil(report.error)));
}

void add_proven(Command root, const std::string& name, std::size_t count, const char* description,
                const Proven::Function& function) {
  const auto state = std::make_shared<Proven>();
  state->files.resize(count);
  Command command = root.subcommand(name, description);
  command.text("A", state->files[0], "A matrix file; - is standard input");
  if (count > 1)
    command.text("B", state->files[1], "A matrix file with a right-hand side in each column");
  if (name == "power")
    command.text("K", state->exponent_text, "A whole number, which may be negative");
  state->job.add_options(command);
  command.flag("--verbose", state->verbose,
               "Report the format, the iterations, the condition and the proven bound");
  command.run([=] { state->run(function, name == "rank"); });
}

void add_power(Command root, const PowerFunction& function) {
  add_proven(root, "power", 1, "A matrix to the power K", [function](const Matrices& m, Proven& p) {
    return function(m[0], p.exponent, p.job.digits(), &p.report);
  });
}

}  // namespace sunzi::cli
