#include "spectral/guess.hpp"

#define EIGEN_DONT_PARALLELIZE
#include <Eigen/Eigenvalues>
#include <complex>
#include <random>

#include "proof/lapack.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using Complex = std::complex<double>;

template <class T>
using ByColumns = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;

template <class T>
Eigen::Map<ByColumns<T>> columns_in(Doubles& a) {
  return {reinterpret_cast<T*>(&a[0]), static_cast<Eigen::Index>(a.columns),
          static_cast<Eigen::Index>(a.rows)};
}

/// These take a matrix by columns, and leave its vectors in their place.
template <class T>
bool hermitian_by_eigen(Doubles& a, Doubles& values) {
  const Eigen::SelfAdjointEigenSolver<ByColumns<T>> solver(columns_in<T>(a));
  columns_in<T>(a) = solver.eigenvectors();
  columns_in<double>(values) = solver.eigenvalues();
  return solver.info() == Eigen::Success;
}

bool solve_hermitian(Doubles& a, Doubles& values, const Lapack& lapack) {
  if (!lapack || a.rows > 20'000)
    return (a.parts == 1 ? hermitian_by_eigen<double> : hermitian_by_eigen<Complex>)(a, values);
  const auto n = static_cast<int>(a.rows);
  const int room = 2 * n * n + 70 * n + 1;
  const int indices = 5 * n + 3;
  Doubles work(1, static_cast<size_t>(room), a.parts);
  std::vector<int> integers(static_cast<size_t>(indices));
  int failed = 0;
  if (a.parts == 1) {
    lapack.call("dsyevd_", "V", "L", &n, &a[0], &n, &values[0], &work[0], &room, integers.data(),
                &indices, &failed);
  } else {
    Doubles reals(1, static_cast<size_t>(room));
    lapack.call("zheevd_", "V", "L", &n, &a[0], &n, &values[0], &work[0], &room, &reals[0], &room,
                integers.data(), &indices, &failed);
  }
  return failed == 0;
}

bool solve_general(Doubles& a, Doubles& values, const Lapack& lapack) {
  if (!lapack) {
    const Eigen::ComplexEigenSolver<ByColumns<Complex>> solver(columns_in<Complex>(a));
    columns_in<Complex>(a) = solver.eigenvectors();
    columns_in<Complex>(values) = solver.eigenvalues();
    return solver.info() == Eigen::Success;
  }
  const auto n = static_cast<int>(a.rows);
  const int room = 130 * n + 5000;
  Doubles work(1, static_cast<size_t>(room), 2);
  Doubles reals(2, a.rows);
  Doubles vectors(a.rows, a.rows, 2);
  int failed = 0;
  lapack.call("zgeev_", "N", "V", &n, &a[0], &n, &values[0], &work[0], &n, &vectors[0], &n,
              &work[0], &room, &reals[0], &failed);
  a = std::move(vectors);
  return failed == 0;
}

}  // namespace

std::optional<SpectrumGuess> guess_spectrum(const Doubles& a, bool hermitian) {
  const size_t n = a.rows;
  const size_t parts = hermitian ? a.parts : 2;
  require_memory(6 * static_cast<double>(n * n * parts * sizeof(double)), "a first guess");
  std::minstd_rand random;
  Doubles columns = a.gathered(n, n, parts, [&](size_t j, size_t i, size_t p) {
    if (p >= a.parts) return 0.0;
    if (hermitian) return (a.at(i, j, p) + (p == 0 ? 1 : -1) * a.at(j, i, p)) / 2;
    return a.at(i, j, p) + (static_cast<double>(random()) * 0x1p-30 - 1) * 0x1p-53;
  });
  Doubles values(1, n, hermitian ? 1 : 2);
  const Lapack lapack((hermitian ? 10 : 100) * static_cast<double>(a.size() * n));
  const auto finite = [](const Doubles& x) {
    return std::ranges::all_of(x.cells(), [](double y) { return std::abs(y) < 0x1p40; });
  };
  if (!(hermitian ? solve_hermitian : solve_general)(columns, values, lapack) || !finite(columns) ||
      !finite(values))
    return std::nullopt;
  return SpectrumGuess{values.with_parts(parts), columns.transposed()};
}

}  // namespace sunzi::detail
