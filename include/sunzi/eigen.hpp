// Fixed as an Eigen scalar. sunzi.hpp does not include this header.
//
// Eigen's own constants, such as Scalar(0), are whole numbers with no format, and take that of the
// entries. There is no global precision and so no epsilon: expressions, LU, Cholesky and QR work,
// and the iterative eigenvalue and SVD solvers do not. Eigen rounds every product, so
// sunzi::Matrix is both faster and more accurate.
#pragma once

#include <Eigen/Core>

#include "sunzi/functions.hpp"
#include "sunzi/text.hpp"

template <>
struct Eigen::NumTraits<sunzi::Fixed> : Eigen::GenericNumTraits<sunzi::Fixed> {
  enum {
    IsInteger = 0,
    IsSigned = 1,
    IsComplex = 0,
    RequireInitialization = 1,
    ReadCost = 20,
    AddCost = 100,
    MulCost = 400
  };

  static sunzi::Fixed epsilon() { return 0; }
  static sunzi::Fixed dummy_precision() { return 0; }
  /// The digits of Eigen::FullPrecision.
  static int digits10() { return 30; }
};
