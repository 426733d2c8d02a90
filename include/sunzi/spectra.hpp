// Eigenvalues, singular values, roots and functions of a RationalMatrix or a ComplexMatrix. Values
// are correctly rounded, part by part. Vectors have length 1 and `digits` decimals after the point,
// within 0.501 of a unit; docs/commands.md says what makes them unique.
#pragma once

#include "sunzi/complex.hpp"

namespace sunzi {

/// An exact verdict: the eigenvectors do not span the space.
class DefectiveMatrix : public std::domain_error {
 public:
  DefectiveMatrix() : std::domain_error("the matrix is defective: its eigenvectors are no basis") {}
};

/// Column k of the vectors belongs to row k of the values.
template <class Values, class Vectors>
struct EigenPairs {
  Values values;
  Vectors vectors;
};

/// A = U·diag(s)·Vh, thin, with the largest value first.
template <class M>
struct Svd {
  M u;
  RationalMatrix s;
  M vh;
};

namespace detail {
template <class M>
M as_kind(const ComplexMatrix& x) {
  if constexpr (IsComplex<M>) {
    return x;
  } else {
    return x.real();
  }
}

inline EigenPairs<ComplexMatrix, ComplexMatrix> eigen_pairs(
    std::string_view name, std::initializer_list<MatrixParts> inputs, std::size_t digits,
    Report* report) {
  auto x = complex_outputs(name, inputs, digits, report);
  if (x[1].rows() != x[0].rows()) throw DefectiveMatrix();
  return {std::move(x[0]), std::move(x[1])};
}
}  // namespace detail

/// In a column, by real part and then by imaginary part, as they are rounded. With B they are those
/// of A·x = λ·B·x, and a singular B throws SingularMatrix.
template <detail::ExactMatrix M = RationalMatrix>
ComplexMatrix eigvals(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  return detail::complex_result("eigvals", {a}, digits, report);
}
template <detail::ExactMatrix M, detail::ExactMatrix N>
ComplexMatrix eigvals(const M& a, const N& b, std::size_t digits = 30, Report* report = nullptr) {
  return detail::complex_result("eigvals", {a, b}, digits, report);
}

/// Throws DefectiveMatrix.
template <detail::ExactMatrix M = RationalMatrix>
EigenPairs<ComplexMatrix, ComplexMatrix> eig(const M& a, std::size_t digits = 30,
                                             Report* report = nullptr) {
  return detail::eigen_pairs("eig", {a}, digits, report);
}
template <detail::ExactMatrix M, detail::ExactMatrix N>
EigenPairs<ComplexMatrix, ComplexMatrix> eig(const M& a, const N& b, std::size_t digits = 30,
                                             Report* report = nullptr) {
  return detail::eigen_pairs("eig", {a, b}, digits, report);
}

/// These throw std::invalid_argument unless the matrix is symmetric or Hermitian.
template <detail::ExactMatrix M = RationalMatrix>
RationalMatrix eigvalsh(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  return detail::complex_result("eigvalsh", {a}, digits, report).real();
}
template <detail::ExactMatrix M = RationalMatrix>
EigenPairs<RationalMatrix, M> eigh(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  const auto x = detail::eigen_pairs("eigh", {a}, digits, report);
  return {x.values.real(), detail::as_kind<M>(x.vectors)};
}

template <detail::ExactMatrix M = RationalMatrix>
RationalMatrix svdvals(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  return detail::complex_result("svdvals", {a}, digits, report).real();
}
template <detail::ExactMatrix M = RationalMatrix>
Svd<M> svd(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  const auto x = detail::complex_outputs("svd", {a}, digits, report);
  return {detail::as_kind<M>(x[1]), x[0].real(), detail::as_kind<M>(x[2])};
}

/// In the 2-norm. `cond` throws SingularMatrix unless the rank is full.
template <detail::ExactMatrix M = RationalMatrix>
Rational norm(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  return detail::complex_result("norm", {a}, digits, report)(0, 0).real;
}
template <detail::ExactMatrix M = RationalMatrix>
Rational cond(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  return detail::complex_result("cond", {a}, digits, report)(0, 0).real;
}

/// Of the polynomial with these coefficients, highest first; each as often as it counts.
template <detail::ExactMatrix M = RationalMatrix>
ComplexMatrix roots(const M& coefficients, std::size_t digits = 30, Report* report = nullptr) {
  return detail::complex_result("roots", {coefficients}, digits, report);
}

/// Principal values, which may be complex for a real matrix. They throw std::domain_error if there
/// is none.
template <detail::ExactMatrix M = RationalMatrix>
ComplexMatrix sqrtm(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  return detail::complex_result("sqrtm", {a}, digits, report);
}
template <detail::ExactMatrix M = RationalMatrix>
ComplexMatrix logm(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  return detail::complex_result("logm", {a}, digits, report);
}
template <detail::ExactMatrix M = RationalMatrix>
ComplexMatrix fractional_power(const M& a, const Rational& exponent, std::size_t digits = 30,
                               Report* report = nullptr) {
  return detail::complex_result("power", {a}, digits, report, exponent);
}

template <detail::ExactMatrix M = RationalMatrix>
M sinm(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  return detail::as_kind<M>(detail::complex_result("sinm", {a}, digits, report));
}
template <detail::ExactMatrix M = RationalMatrix>
M cosm(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  return detail::as_kind<M>(detail::complex_result("cosm", {a}, digits, report));
}

}  // namespace sunzi
