// The Cholesky factor, and the exact verdict on a matrix that has none.
#include <fmt/core.h>

#include <cmath>

#include "functions/tools.hpp"
#include "modular/zeros.hpp"
#include "solve/factor.hpp"
#include "sunzi/error.hpp"
#include "support/progress.hpp"

namespace sunzi {
namespace {

using namespace detail;
using std::size_t;

void require_symmetric(const RationalMatrix& a) {
  for (size_t i = 0; i < a.rows(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (entry(a, i, j) == entry(a, j, i)) continue;
      throw std::invalid_argument(
          fmt::format("cholesky needs a symmetric matrix, and the entries at row {0}, column {1} "
                      "and at row {1}, column {0} differ",
                      i + 1, j + 1));
    }
  }
}

RationalMatrix leading(const RationalMatrix& a, size_t order) {
  return submatrix(a, indices(order), indices(order));
}

class Factoriser {
 public:
  /// Â = D·A·D, with powers of two in D that bring the diagonal to (1/5, 1).
  explicit Factoriser(const RationalMatrix& a)
      : a_(a), n_bits_(std::log2(static_cast<double>(a.rows()))) {
    for (size_t i = 0; i < a.rows(); ++i) {
      if (entry(a, i, i).sign() <= 0) refuse_at(i);
      twos_.push_back(static_cast<long>(std::ceil(bits_of(entry(a, i, i)) / 2 + 0.01)));
      for (size_t j = 0; j < i; ++j) {  // such a 2×2 minor is negative
        if (bits_of(entry(a, i, j)) > static_cast<double>(twos_[i] + twos_[j]) + 0.01) refuse_at(i);
      }
    }
  }

  /// Throws NotPositiveDefinite, or gives nothing if the bits are too few to tell.
  std::optional<Enclosure> attempt(double bits, Digits& goal) {
    const Stage stage("factorising");
    const double whole = std::min(whole_bits_ + 2 * n_bits_, widest_working_bits - 2 * bits);
    const SystemPtr system = working_system(whole, bits);
    goal.note_format(*system);
    ++goal.report().iterations;
    const Dense rounded =
        to_dense(system, a_, [&](size_t i, size_t j) { return -twos_[i] - twos_[j]; });
    size_t failed = 0;
    std::optional<Cholesky> factor;
    try {
      factor = factor_cholesky(rounded, -std::min(bits / 2, whole - 2 * n_bits_), failed);
    } catch (const Overflow&) {
      whole_bits_ *= 4;
      return std::nullopt;
    }
    if (!factor) {
      whole_bits_ *= 4;
      if (sgn(exact_of(det(leading(a_, failed + 1), 1)).numerator) <= 0) refuse_at(failed);
      return std::nullopt;
    }

    // Â = Uᵀ·(I + E)·U, and the factor of I + E is within 2·‖E‖ of I. All norms are Frobenius's.
    const Dense lower = factor->upper.transposed();
    const Dense unit = Dense::diagonal(system, a_.rows(), scale_of(system));
    if (residual_bits(factor->upper, factor->upper_inverse, unit) + n_bits_ > -1)
      return std::nullopt;
    const double inverse = factor->upper_inverse.largest_bits() + n_bits_ + 1;
    const double error =
        2 * inverse + n_bits_ +
        sum_bound(residual_bits(lower, factor->upper, rounded), -system->fraction()->bits());
    if (error > -4) return std::nullopt;
    goal.report().condition = 2 * (inverse - n_bits_ - 1) * std::log10(2.0);
    Enclosure x(lower, 0, error + 2);
    x.row_twos = twos_;
    return x;
  }

  [[nodiscard]] double first_guard() const { return 3 * n_bits_ + 40; }

 private:
  /// In: the leading block with this last index is not positive definite.
  [[noreturn]] void refuse_at(size_t index) const {
    if (index > 0) {  // throws for an earlier pivot
      const RationalMatrix block = leading(a_, index);
      Factoriser earlier(block);
      Digits goal(1, nullptr);
      for (double bits = 128; !earlier.attempt(std::min(bits, most_precision), goal); bits *= 2) {
        if (bits >= most_precision) throw_precision_limit();
      }
    }
    throw NotPositiveDefinite(index);
  }

  const RationalMatrix& a_;
  double n_bits_;
  double whole_bits_ = 24;
  std::vector<long> twos_;
};

/// Entry (i, j) is a minor of A over the root of two leading ones. The rows of A are integers times
/// their units, and the leading minors are at most the products of their diagonals.
std::function<double(size_t, size_t)> least_entries(const RationalMatrix& a) {
  std::vector<double> units;
  std::vector<double> columns;
  double before = 0;
  const Scaled scaled = scale_to_integers(a, Along::rows);
  for (const Unit& unit : scaled.units) {
    const double diagonal = bits_of(entry(a, units.size(), units.size()));
    units.push_back(bits_of(Exact{1, unit.denominator, unit.exponent}));
    columns.push_back(before - diagonal / 2 - 1);
    before += units.back() - diagonal;
  }
  return [units, columns](size_t i, size_t j) { return units[i] + columns[j]; };
}

}  // namespace

NotPositiveDefinite::NotPositiveDefinite(size_t pivot)
    : std::domain_error(
          fmt::format("the matrix is not positive definite: pivot {} is not positive", pivot + 1)),
      pivot_(pivot) {}

RationalMatrix cholesky(const RationalMatrix& a, size_t digits, Report* report) {
  require_square(a, "cholesky");
  require_symmetric(a);
  Digits goal(digits, report, [&] { return Zeros{zeros_of_cholesky(a), least_entries(a)}; });
  if (a.rows() == 0) return a;
  Factoriser factoriser(a);
  return goal.by_raising_precision(
      goal.bits() + factoriser.first_guard(),
      [&](double bits) { return 4 * product_work(a.rows(), bits); },
      [&](double bits) { return factoriser.attempt(bits, goal); });
}

}  // namespace sunzi
