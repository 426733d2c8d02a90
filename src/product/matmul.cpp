// Exact products: scale the rows of A and the columns of B to integers, multiply, scale back.
#include <limits>
#include <stdexcept>

#include "matrix/product.hpp"
#include "product/integer_product.hpp"
#include "product/outliers.hpp"
#include "sunzi/linalg.hpp"

namespace sunzi {
namespace {

using std::size_t;

/// The order of association with the fewest multiplications, by dynamic programming.
class Chain {
 public:
  explicit Chain(std::span<const RationalMatrix> factors)
      : factors_(factors), best_(factors.size() * factors.size()) {
    for (size_t span = 1; span < factors.size(); ++span) {
      for (size_t first = 0, last = span; last < factors.size(); ++first, ++last) {
        best(first, last).cost = std::numeric_limits<double>::infinity();
        for (size_t cut = first; cut < last; ++cut) {
          const double cost = best(first, cut).cost + best(cut + 1, last).cost +
                              static_cast<double>(factors[first].rows()) *
                                  static_cast<double>(factors[cut].columns()) *
                                  static_cast<double>(factors[last].columns());
          if (cost < best(first, last).cost) best(first, last) = {cost, cut};
        }
      }
    }
  }

  RationalMatrix product(size_t first, size_t last) {
    const size_t cut = best(first, last).cut;
    const RationalMatrix left = cut > first ? product(first, cut) : RationalMatrix();
    const RationalMatrix right = cut + 1 < last ? product(cut + 1, last) : RationalMatrix();
    return matmul(cut > first ? left : factors_[first], cut + 1 < last ? right : factors_[last]);
  }

 private:
  struct Choice {
    double cost = 0;
    size_t cut = 0;  // the last factor on the left
  };
  Choice& best(size_t first, size_t last) { return best_[first * factors_.size() + last]; }

  std::span<const RationalMatrix> factors_;
  std::vector<Choice> best_;
};

RationalMatrix scaled_product(const RationalMatrix& a, const RationalMatrix& b,
                              const std::vector<bool>& a_omitted = {},
                              const std::vector<bool>& b_omitted = {}) {
  using namespace detail;
  if (a.rows() == 0 || a.columns() == 0 || b.columns() == 0) return {a.rows(), b.columns()};
  Scaled left = scale_to_integers(a, Along::rows, a_omitted);
  Scaled right = scale_to_integers(b, Along::columns, b_omitted);
  IntegerMatrix sums = integer_product(left.integers, right.integers);
  left.integers = right.integers = {0, 0};
  return in_units(std::move(sums), left.units, right.units);
}

/// Adds `part` to these rows and columns of c.
void add_at(RationalMatrix& c, const detail::Indices& rows, const detail::Indices& columns,
            const RationalMatrix& part) {
  using namespace detail;
  const double work = tuning::gmp_entry_work * static_cast<double>(rows.size() * columns.size());
  parallel_for(rows.size(), work, [&](size_t i) {
    for (size_t j = 0; j < columns.size(); ++j) {
      Exact& sum = entry(c, rows[i], columns[j]);
      if (!entry(part, i, j).zero()) sum = sum + entry(part, i, j);
    }
  });
}

/// Without the omitted entries of A. The outliers of B have a small product of their own.
RationalMatrix product_with_usual_left(const RationalMatrix& a, const RationalMatrix& b,
                                       const std::vector<bool>& omitted = {}) {
  using namespace detail;
  const Outliers outliers = find_outliers(b, Along::columns);
  RationalMatrix c = scaled_product(a, b, omitted, outliers.mask);
  if (outliers.mask.empty()) return c;
  const Indices rows = indices(a.rows());
  std::vector<bool> part_omitted;
  for (size_t i = 0; i < a.rows() && !omitted.empty(); ++i) {
    for (const size_t k : outliers.rows) part_omitted.push_back(omitted[i * a.columns() + k]);
  }
  add_at(c, rows, outliers.columns,
         scaled_product(submatrix(a, rows, outliers.rows), outliers.extreme, part_omitted));
  return c;
}

}  // namespace

RationalMatrix matmul(const RationalMatrix& a, const RationalMatrix& b) {
  using namespace detail;
  product_shape(a.rows(), a.columns(), b.rows(), b.columns());
  const Outliers outliers = find_outliers(a, Along::rows);
  RationalMatrix c = product_with_usual_left(a, b, outliers.mask);
  if (outliers.mask.empty()) return c;
  const Indices columns = indices(b.columns());
  add_at(c, outliers.rows, columns,
         product_with_usual_left(outliers.extreme, submatrix(b, outliers.columns, columns)));
  return c;
}

RationalMatrix matmul(std::span<const RationalMatrix> factors) {
  if (factors.empty()) throw std::invalid_argument("a product needs at least one factor");
  if (factors.size() == 1) return factors.front();
  for (size_t i = 1; i < factors.size(); ++i) {
    const RationalMatrix& a = factors[i - 1];
    detail::product_shape(a.rows(), a.columns(), factors[i].rows(), factors[i].columns());
  }
  return Chain(factors).product(0, factors.size() - 1);
}

}  // namespace sunzi
