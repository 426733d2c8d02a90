// The commands with proven digits, which differ only in the library function that they call.
#include "commands.hpp"
#include "front/proven.hpp"

namespace sunzi::cli {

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
