#include "proof/doubles.hpp"

#define EIGEN_DONT_PARALLELIZE
#include <Eigen/LU>
#include <complex>

#include "proof/lapack.hpp"

namespace sunzi::detail {
namespace {

template <class T>
using ByRows = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

template <class T>
Eigen::Map<ByRows<T>> mapped(const Doubles& a) {
  return {reinterpret_cast<T*>(const_cast<double*>(a.cells().data())),
          static_cast<Eigen::Index>(a.rows),
          static_cast<Eigen::Index>(a.width() * sizeof(double) / sizeof(T))};
}

template <class T>
using Lu = Eigen::PartialPivLU<Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>>;

double cube_of(const Doubles& a) {
  return static_cast<double>(a.size()) * static_cast<double>(a.width());
}

/// Both solve column by column, so for the transpose it is I − R·A that comes out small.
template <class T>
void invert(const Doubles& a, Doubles& inverse) {
  if (const Lapack lapack(2 * cube_of(a)); lapack) {
    Doubles factors = a;
    std::ranges::fill(inverse.cells(), 0);
    for (std::size_t i = 0; i < a.rows; ++i) inverse.at(i, i) = 1;
    const auto n = static_cast<int>(a.rows);
    std::vector<int> swaps(a.rows);
    int singular = 0;
    lapack.call(a.parts == 1 ? "dgesv_" : "zgesv_", &n, &n, &factors[0], &n, swaps.data(),
                &inverse[0], &n, &singular);
    if (singular != 0) inverse[0] = HUGE_VAL;
    return;
  }
  mapped<T>(inverse) = Lu<T>(mapped<T>(a).transpose()).inverse().eval().transpose();
}

template <class T>
Indices pivot_rows_of(const Doubles& a) {
  Indices rows = index_range(0, a.rows);
  if (const Lapack lapack(cube_of(a) / 2); lapack) {
    Doubles factors = a.transposed();
    const auto n = static_cast<int>(a.rows);
    std::vector<int> swaps(a.rows);
    int singular = 0;
    lapack.call(a.parts == 1 ? "dgetrf_" : "zgetrf_", &n, &n, &factors[0], &n, swaps.data(),
                &singular);
    for (std::size_t i = 0; i < a.rows; ++i)
      std::swap(rows[i], rows[static_cast<std::size_t>(std::clamp(swaps[i], 1, n) - 1)]);
    return rows;
  }
  const Lu<T> lu(mapped<T>(a));
  for (std::size_t i = 0; i < a.rows; ++i)
    rows[static_cast<std::size_t>(lu.permutationP().indices().data()[i])] = i;
  return rows;
}

}  // namespace

Doubles operator*(const Doubles& a, const Doubles& b) {
  const RightFactor right(a, b);
  Doubles c(a.rows, right->columns, right->parts);
  const double work = static_cast<double>(a.size()) * static_cast<double>(c.width());
  const Lapack lapack(c.width() > 1 ? work : 0);
  const std::size_t run = std::max<std::size_t>(ceil_div(a.rows, thread_count()), 64);
  parallel_for(ceil_div(a.rows, run), work, [&](std::size_t task) {
    const auto first = static_cast<Eigen::Index>(task * run);
    const auto rows = static_cast<int>(std::min(run, a.rows - task * run));
    if (!lapack) {
      mapped<double>(c).middleRows(first, rows).noalias() =
          mapped<double>(a).middleRows(first, rows) * mapped<double>(*right);
      return;
    }
    const auto inner = static_cast<int>(a.width());
    const auto columns = static_cast<int>(c.width());
    const double one = 1;
    const double zero = 0;
    lapack.call("dgemm_", "N", "N", &columns, &rows, &inner, &one, &(*right)[0], &columns,
                &a(task * run, 0), &inner, &zero, &c(task * run, 0), &columns);
  });
  return c;
}

Doubles guess_inverse(const Doubles& a) {
  Doubles inverse(a.rows, a.rows, a.parts);
  (a.parts == 1 ? invert<double> : invert<std::complex<double>>)(a, inverse);
  return inverse;
}

Indices guess_pivot_rows(const Doubles& a) {
  return a.parts == 1 ? pivot_rows_of<double>(a) : pivot_rows_of<std::complex<double>>(a);
}

}  // namespace sunzi::detail
