// The public complex types, and their way into the catalogue.
#include "sunzi/complex.hpp"

#include "catalogue/catalogue.hpp"
#include "catalogue/public.hpp"
#include "convert/decimal.hpp"
#include "io/complex_text.hpp"
#include "io/readers.hpp"
#include "io/write.hpp"
#include "product/exacts_product.hpp"

namespace sunzi {

using namespace detail;
using std::size_t;

ComplexRational::ComplexRational(std::string_view text) {
  const std::optional<ComplexText> parts = complex_text(text, '.');
  real = parts ? std::string_view(parts->real) : text;
  if (parts) imag = parts->imaginary;
}

std::string ComplexRational::to_string(size_t digits) const {
  const std::string second = imag.to_string(digits);
  return real.to_string(digits)
      .append(second.starts_with('-') ? "" : "+")
      .append(second)
      .append("j");
}

ComplexMatrix::ComplexMatrix(std::initializer_list<std::initializer_list<ComplexRational>> rows)
    : ComplexMatrix(rows.size(), rows.size() == 0 ? 0 : rows.begin()->size()) {
  for (size_t i = 0; i < rows.size(); ++i) {
    const auto& row = rows.begin()[i];
    if (row.size() != columns()) throw std::invalid_argument("the rows differ in length");
    for (size_t j = 0; j < row.size(); ++j) set(i, j, row.begin()[j]);
  }
}

ComplexMatrix::ComplexMatrix(RationalMatrix real)
    : real_(std::move(real)), imag_(rows(), columns()) {}

ComplexMatrix ComplexMatrix::from_parts(RationalMatrix real, RationalMatrix imag) {
  if (real.rows() != imag.rows() || real.columns() != imag.columns())
    throw std::invalid_argument("the real and imaginary parts differ in shape");
  ComplexMatrix x;
  x.real_ = std::move(real);
  x.imag_ = std::move(imag);
  return x;
}

ComplexMatrix ComplexMatrix::conj() const { return complex_of(conjugate(exacts_of(*this))); }

ComplexMatrix ComplexMatrix::adjoint() const {
  return complex_of(detail::adjoint(exacts_of(*this)));
}

void ComplexMatrix::set(size_t row, size_t column, const ComplexRational& value) {
  real_.set(row, column, value.real);
  imag_.set(row, column, value.imag);
}

ComplexMatrix detail::complex_product(MatrixParts a, MatrixParts b) {
  return complex_of(exacts_of(a) * exacts_of(b));
}

std::vector<ComplexMatrix> detail::complex_outputs(std::string_view name,
                                                   std::initializer_list<MatrixParts> inputs,
                                                   size_t digits, Report* report,
                                                   const Rational& exponent) {
  Request request{{}, {digits, report != nullptr}, exact_of(exponent)};
  for (const MatrixParts input : inputs) request.inputs.push_back(exacts_of(input));
  std::vector<ComplexMatrix> outputs;
  for (Exacts& x : function_named(name).run(request)) outputs.push_back(complex_of(std::move(x)));
  if (report != nullptr) *report = request.goal.report;
  return outputs;
}

std::vector<size_t> detail::rows_of_ones(const ComplexMatrix& p) {
  std::vector<size_t> rows(p.rows());
  for (size_t e = 0; e < p.rows() * p.rows(); ++e) {
    if (!entries_of(p.real())[e].zero()) rows[e % p.rows()] = e / p.rows();
  }
  return rows;
}

ComplexMatrix read_complex_matrix(const std::filesystem::path& path, const ReadOptions& options) {
  return complex_of(read_file(path, options));
}

void detail::write_parts(const std::filesystem::path& path, MatrixParts matrix, size_t digits) {
  write_file(path, exacts_of(matrix), digits);
}

void detail::write_parts(std::ostream& out, MatrixParts matrix, size_t digits) {
  write_stream(out, exacts_of(matrix), digits);
}

}  // namespace sunzi
