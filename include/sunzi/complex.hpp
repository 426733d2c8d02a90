// Exact complex numbers and matrices, and the functions of linalg.hpp on them. The real and
// imaginary parts of a result are each correctly rounded, and "transpose" is the conjugate one
// throughout.
#pragma once

#include <complex>
#include <filesystem>
#include <iosfwd>

#include "sunzi/fir.hpp"
#include "sunzi/io.hpp"
#include "sunzi/linalg.hpp"

namespace sunzi {

struct ComplexRational {
  ComplexRational() = default;
  ComplexRational(Rational real_part, Rational imaginary_part = {})
      : real(std::move(real_part)), imag(std::move(imaginary_part)) {}
  template <class T>
  requires std::is_arithmetic_v<T> ComplexRational(T value) : real(value) {}
  template <class T>
  ComplexRational(std::complex<T> value) : real(value.real()), imag(value.imag()) {}
  /// Such as "1.5-2j" or "1/3+2/7i", exactly as written.
  ComplexRational(std::string_view text);
  ComplexRational(const std::string& text) : ComplexRational(std::string_view(text)) {}
  ComplexRational(const char* text) : ComplexRational(std::string_view(text)) {}

  /// As 1.5-2j, with both parts.
  [[nodiscard]] std::string to_string(std::size_t digits = all_digits) const;
  [[nodiscard]] std::complex<double> to_complex() const {
    return {real.to_double(), imag.to_double()};
  }
  bool operator==(const ComplexRational& other) const = default;

  Rational real;
  Rational imag;
};

class ComplexMatrix {
 public:
  ComplexMatrix() = default;
  /// All zero.
  ComplexMatrix(std::size_t rows, std::size_t columns)
      : real_(rows, columns), imag_(rows, columns) {}
  ComplexMatrix(std::initializer_list<std::initializer_list<ComplexRational>> rows);
  explicit ComplexMatrix(RationalMatrix real);
  /// Throws std::invalid_argument unless they have one shape.
  static ComplexMatrix from_parts(RationalMatrix real, RationalMatrix imag);

  [[nodiscard]] std::size_t rows() const { return real_.rows(); }
  [[nodiscard]] std::size_t columns() const { return real_.columns(); }
  [[nodiscard]] const RationalMatrix& real() const { return real_; }
  [[nodiscard]] const RationalMatrix& imag() const { return imag_; }
  [[nodiscard]] ComplexMatrix conj() const;
  /// The conjugate transpose.
  [[nodiscard]] ComplexMatrix adjoint() const;

  /// A copy, and const so that assigning to it does not compile; use `set`.
  const ComplexRational operator()(std::size_t row, std::size_t column) const {
    return {real_(row, column), imag_(row, column)};
  }
  void set(std::size_t row, std::size_t column, const ComplexRational& value);

  bool operator==(const ComplexMatrix& other) const = default;

 private:
  RationalMatrix real_;
  RationalMatrix imag_;
};

namespace detail {
// The functions below are templates so that a braced list still means a RationalMatrix.
template <class M>
concept ExactMatrix = std::same_as<M, RationalMatrix> || std::same_as<M, ComplexMatrix>;
template <class M>
concept IsComplex = std::same_as<M, ComplexMatrix>;
template <class A, class B>
concept AnyComplex = ExactMatrix<A> && ExactMatrix<B> &&(IsComplex<A> || IsComplex<B>);

/// Either kind, borrowed.
struct MatrixParts {
  MatrixParts(const RationalMatrix& a) : real(&a) {}
  MatrixParts(const ComplexMatrix& a) : real(&a.real()), imag(&a.imag()) {}
  const RationalMatrix* real;
  const RationalMatrix* imag = nullptr;
};

ComplexMatrix complex_product(MatrixParts a, MatrixParts b);
/// The outputs of the function of that name.
std::vector<ComplexMatrix> complex_outputs(std::string_view name,
                                           std::initializer_list<MatrixParts> inputs,
                                           std::size_t digits, Report* report,
                                           const Rational& exponent = {});
inline ComplexMatrix complex_result(std::string_view name,
                                    std::initializer_list<MatrixParts> inputs, std::size_t digits,
                                    Report* report, const Rational& exponent = {}) {
  return std::move(complex_outputs(name, inputs, digits, report, exponent).front());
}
/// The row of the 1 in each column of a permutation matrix.
std::vector<std::size_t> rows_of_ones(const ComplexMatrix& p);
void write_parts(const std::filesystem::path& path, MatrixParts matrix, std::size_t digits);
void write_parts(std::ostream& out, MatrixParts matrix, std::size_t digits);
}  // namespace detail

/// Takes real files too.
ComplexMatrix read_complex_matrix(const std::filesystem::path& path,
                                  const ReadOptions& options = {});

/// To a path or a stream, as for a RationalMatrix.
template <class To, detail::IsComplex M>
void write_matrix(To&& to, const M& matrix, std::size_t digits) {
  detail::write_parts(std::forward<To>(to), matrix, digits);
}

template <class A, class B>
requires detail::AnyComplex<A, B> ComplexMatrix matmul(const A& a, const B& b) {
  return detail::complex_product(a, b);
}

template <class A, class B>
requires detail::AnyComplex<A, B> ComplexMatrix solve(const A& a, const B& b,
                                                      std::size_t digits = 30,
                                                      Report* report = nullptr) {
  return detail::complex_result("solve", {a, b}, digits, report);
}

template <class A, class B>
requires detail::AnyComplex<A, B> ComplexMatrix lstsq(const A& a, const B& b,
                                                      std::size_t digits = 30,
                                                      Report* report = nullptr) {
  return detail::complex_result("lstsq", {a, b}, digits, report);
}

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define SUNZI_COMPLEX_FUNCTION(name)                                                   \
  template <detail::IsComplex M>                                                       \
  ComplexMatrix name(const M& a, std::size_t digits = 30, Report * report = nullptr) { \
    return detail::complex_result(#name, {a}, digits, report);                         \
  }
SUNZI_COMPLEX_FUNCTION(inv)
SUNZI_COMPLEX_FUNCTION(pinv)
SUNZI_COMPLEX_FUNCTION(rref)
SUNZI_COMPLEX_FUNCTION(nullspace)
SUNZI_COMPLEX_FUNCTION(charpoly)
SUNZI_COMPLEX_FUNCTION(cholesky)
SUNZI_COMPLEX_FUNCTION(expm)
#undef SUNZI_COMPLEX_FUNCTION

template <detail::IsComplex M>
ComplexRational det(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  return detail::complex_result("det", {a}, digits, report)(0, 0);
}

template <detail::IsComplex M>
std::size_t rank(const M& a, Report* report = nullptr) {
  return static_cast<std::size_t>(
      detail::complex_result("rank", {a}, all_digits, report)(0, 0).real.to_int64());
}

template <detail::IsComplex M>
ComplexMatrix power(const M& a, std::int64_t exponent, std::size_t digits = 30,
                    Report* report = nullptr) {
  return detail::complex_result("power", {a}, digits, report, exponent);
}

template <detail::IsComplex M>
Qr<ComplexMatrix> qr(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  auto x = detail::complex_outputs("qr", {a}, digits, report);
  return {std::move(x[1]), std::move(x[0])};
}

template <detail::IsComplex M>
Lu<ComplexMatrix> lu(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  auto x = detail::complex_outputs("lu", {a}, digits, report);
  return {detail::rows_of_ones(x[2]), std::move(x[1]), std::move(x[0])};
}

template <detail::IsComplex M>
Ldl<ComplexMatrix> ldl(const M& a, std::size_t digits = 30, Report* report = nullptr) {
  auto x = detail::complex_outputs("ldl", {a}, digits, report);
  const auto count = [&](std::size_t k) {
    return static_cast<std::size_t>(x[3](0, k).real.to_int64());
  };
  return {
      detail::rows_of_ones(x[2]), std::move(x[1]), std::move(x[0]), {count(0), count(1), count(2)}};
}

/// As Fir, for complex taps and samples.
class ComplexFir {
 public:
  explicit ComplexFir(const ComplexMatrix& taps);
  ComplexMatrix operator()(const ComplexMatrix& samples);

 private:
  std::vector<Fir> filters_;
};

}  // namespace sunzi
