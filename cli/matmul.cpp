// sunzi matmul A B [C…]
#include "commands.hpp"
#include "front/matmul_arguments.hpp"
#include "sunzi/linalg.hpp"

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

void add_matmul(Command root) {
  const auto state = std::make_shared<Matmul>();
  add_matmul_arguments(root, state->files, state->exact, state->job).run([state] { state->run(); });
}

}  // namespace sunzi::cli
