// sunzi matmul A B [C…]
#include <fmt/core.h>

#include "linalg.hpp"

namespace sunzi::cli {
namespace {

struct Matmul {
  std::vector<std::string> files;
  bool exact = false;
  MatrixJob job;

  void run() {
    const std::size_t digits = job.digits_or_all(exact);
    const std::vector<RationalMatrix> factors = job.start(files);
    for (std::size_t i = 1; i < factors.size(); ++i) {
      const RationalMatrix& a = factors[i - 1];
      const RationalMatrix& b = factors[i];
      require_factors(files[i - 1], {a.rows(), a.columns()}, files[i], {b.rows(), b.columns()});
    }
    job.finish(matmul(factors), digits);
  }
};

}  // namespace

void require_factors(const std::string& first, Sides a, const std::string& second, Sides b) {
  if (a.second == b.first) return;
  throw std::invalid_argument(
      fmt::format("cannot multiply {} ({}x{}) by {} ({}x{}): the first needs as many columns as "
                  "the second has rows",
                  first, a.first, a.second, second, b.first, b.second));
}

Command add_matmul_arguments(Command root, std::vector<std::string>& files, bool& exact,
                             MatrixJob& job) {
  Command command =
      root.subcommand("matmul", "Multiply matrices exactly, and round each entry once");
  command.texts("files", files, 2, "Two or more matrix files; - is standard input");
  command.flag("--exact", exact, "Print the exact decimal, or p/q if there is none");
  job.add_options(command);
  return command;
}

void add_matmul(Command root) {
  const auto state = std::make_shared<Matmul>();
  add_matmul_arguments(root, state->files, state->exact, state->job).run([state] { state->run(); });
}

}  // namespace sunzi::cli
