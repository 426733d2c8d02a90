#include "foreign/reflections.hpp"

#include <complex>

#include "exact/aligned.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Which rows of R the reflections leave with a negative diagonal. Q takes the same ones as Q·R.
template <class Field>
std::vector<bool> negated_rows(const Exacts& q, size_t count) {
  std::vector<std::vector<Field>> columns(count, std::vector<Field>(q.rows()));
  for (size_t i = 0; i < q.rows(); ++i) {
    for (size_t c = 0; c < count * q.parts(); ++c) {
      const Packed& x = q.cell(i, c);
      const bool tiny = !x.zero() && extent_of(x, Radix::two).top < -400;
      reinterpret_cast<double*>(&columns[c / q.parts()][i])[c % q.parts()] =
          tiny ? x.sign() * 0x1p-400 : to_double(x);
    }
  }
  const auto conjugate = [](Field x) -> Field {
    if constexpr (std::is_same_v<Field, double>)
      return x;
    else
      return std::conj(x);
  };
  std::vector<bool> negated(count);
  for (size_t j = 0; j < count; ++j) {
    report_progress("choosing signs", static_cast<double>(j) / static_cast<double>(count));
    const std::span v = std::span(columns[j]).subspan(j);
    double below = 0;
    for (const Field& x : v.subspan(1)) below += std::norm(x);
    const Field lead = v[0];
    const bool reflected = below != 0 || std::imag(lead) != 0;
    negated[j] = (std::real(lead) < 0) != reflected;
    if (!reflected) continue;
    // The reflection takes v to that length on the first axis.
    const double length = (negated[j] ? -1 : 1) * std::sqrt(below + std::norm(lead));
    v[0] -= length;
    for (size_t k = j + 1; k < count; ++k) {
      Field* const y = &columns[k][j];
      Field share = 0;
      for (size_t i = 0; i < v.size(); ++i) share += conjugate(v[i]) * y[i];
      share /= length * v[0];
      for (size_t i = 0; i < v.size(); ++i) y[i] += share * v[i];
    }
  }
  return negated;
}

}  // namespace

QrFactors reflected_qr(const Exacts& a, bool full, Goal& goal) {
  const size_t thin = std::min(a.rows(), a.columns());
  const bool padded = full && thin < a.rows();
  const QrFactors x =
      qr(padded ? beside(a, RationalMatrix(a.rows(), a.rows() - thin)) : a, true, goal);
  std::vector<bool> negated = x.q.parts() == 1 ? negated_rows<double>(x.q, thin)
                                               : negated_rows<std::complex<double>>(x.q, thin);
  negated.resize(x.r.rows());
  Store scratch;
  const auto with_signs = [&](const Exacts& factor, size_t columns, Along along) {
    return copied_parts(factor.rows(), columns, factor.parts(), [&](size_t i, size_t j, size_t p) {
      const Packed y = part_of(factor, i, j, p);
      return negated[along == Along::rows ? i : j] ? scratch.packer.negated(y) : y;
    });
  };
  return {with_signs(x.q, x.q.columns(), Along::columns),
          with_signs(x.r, a.columns(), Along::rows)};
}

}  // namespace sunzi::detail
