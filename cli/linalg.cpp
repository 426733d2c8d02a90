// The commands with proven digits, which differ only in the library function that they call.
#include "linalg.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "terminal.hpp"

namespace sunzi::cli {
namespace {

using Matrices = std::vector<RationalMatrix>;

struct Proven {
  std::vector<std::string> files;
  std::string exponent_text;
  std::int64_t exponent = 0;
  bool verbose = false;
  MatrixJob job;
  Report report;

  using Function = std::function<RationalMatrix(const Matrices&, Proven&)>;

  void run(const Function& function, bool exact) {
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
};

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

}  // namespace

void add_power(Command root, const PowerFunction& function) {
  add_proven(root, "power", 1, "A matrix to the power K", [function](const Matrices& m, Proven& p) {
    return function(m[0], p.exponent, p.job.digits(), &p.report);
  });
}

void add_linalg(Command root) {
  const auto add = std::bind_front(add_proven, root);
  add("solve", 2, "Solve A X = B",
      [](const Matrices& m, Proven& p) { return solve(m[0], m[1], p.job.digits(), &p.report); });
  add("inv", 1, "Invert a matrix",
      [](const Matrices& m, Proven& p) { return inv(m[0], p.job.digits(), &p.report); });
  add("det", 1, "The determinant", [](const Matrices& m, Proven& p) {
    return RationalMatrix{{det(m[0], p.job.digits(), &p.report)}};
  });
  add("rank", 1, "The exact rank",
      [](const Matrices& m, Proven& p) { return RationalMatrix{{rank(m[0], &p.report)}}; });
  add("lstsq", 2, "The least-squares solution of A X = B that has the least norm",
      [](const Matrices& m, Proven& p) { return lstsq(m[0], m[1], p.job.digits(), &p.report); });
  add("cholesky", 1, "The lower triangular L with L L^T = A",
      [](const Matrices& m, Proven& p) { return cholesky(m[0], p.job.digits(), &p.report); });
  add_power(root, power);
  add("expm", 1, "The matrix exponential",
      [](const Matrices& m, Proven& p) { return expm(m[0], p.job.digits(), &p.report); });
}

}  // namespace sunzi::cli
