#include "solve/guess.hpp"

#define EIGEN_DONT_PARALLELIZE  // the guess must not depend on the thread count
#include <Eigen/LU>

namespace sunzi::detail {

std::vector<double> guess_inverse(const std::vector<double>& a, std::size_t order) {
  // Column by column, as Eigen solves, it is I − A·R that comes out small.
  const auto n = static_cast<Eigen::Index>(order);
  const Eigen::MatrixXd matrix = Eigen::Map<const Eigen::MatrixXd>(a.data(), n, n).transpose();
  const Eigen::MatrixXd inverse = matrix.partialPivLu().inverse();
  std::vector<double> rows(a.size());
  Eigen::Map<Eigen::MatrixXd>(rows.data(), n, n) = inverse.transpose();
  return rows;
}

}  // namespace sunzi::detail
