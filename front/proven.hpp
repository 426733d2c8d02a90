// What the commands with proven digits share: all but the library function that they call.
#pragma once

#include "matrix_job.hpp"
#include "sunzi/linalg.hpp"

namespace sunzi::cli {

using Matrices = std::vector<RationalMatrix>;

struct Proven {
  std::vector<std::string> files;
  std::string exponent_text;
  std::int64_t exponent = 0;
  bool verbose = false;
  MatrixJob job;
  Report report;

  using Function = std::function<RationalMatrix(const Matrices&, Proven&)>;

  void run(const Function& function, bool exact);
};

/// `count` is the number of files.
void add_proven(Command root, const std::string& name, std::size_t count, const char* description,
                const Proven::Function& function);

using PowerFunction =
    std::function<RationalMatrix(const RationalMatrix&, std::int64_t, std::size_t, Report*)>;
void add_power(Command root, const PowerFunction& function);

}  // namespace sunzi::cli
