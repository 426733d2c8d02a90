// The singular values of a block of an Eigen matrix, in place.
// c++ $(pkg-config --cflags eigen3) eigen.cpp -lsunzi
#include <sunzi.h>

#include <Eigen/Core>
#include <iomanip>
#include <iostream>

/// Of a matrix, a block, a transpose or a map of long doubles.
template <class Dense>
sunzi_matrix view(Dense&& x) {
  return {x.data(),
          SUNZI_LONG_DOUBLE,
          static_cast<size_t>(x.rows()),
          static_cast<size_t>(x.cols()),
          x.rowStride(),
          x.colStride()};
}

int main() {
  Eigen::Matrix<long double, 3, 3> m;
  m << 1, 1, 7, 0x1p-100L, 0, 7, 7, 7, 7;
  Eigen::Matrix<long double, 2, 1> s;
  const sunzi_matrix a = view(m.topLeftCorner(2, 2));
  const sunzi_matrix values = view(s);
  if (sunzi_svd(&a, nullptr, &values, nullptr) != SUNZI_OK) {
    std::cerr << sunzi_message() << '\n';
    return 1;
  }
  std::cout << std::setprecision(18) << s(0) << ' ' << s(1) * 0x1p100L << '\n';
}
