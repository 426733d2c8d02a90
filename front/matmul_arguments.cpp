#include "matmul_arguments.hpp"

#include <fmt/core.h>

namespace sunzi::cli {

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

}  // namespace sunzi::cli
