#include "product/matmul.hpp"

#include <limits>
#include <stdexcept>

#include "product/cut_product.hpp"
#include "sunzi/linalg.hpp"

namespace sunzi {
namespace detail {
namespace {

using std::size_t;

void product_of_two(PackedView a, PackedView b, const Target& target, Pieces pieces,
                    const RowSink& sink) {
  if (a.size() == 0 || b.size() == 0) return sink({a.rows, b.columns});
  Factors factors(a, b);
  if (target.digits == all_digits) return exact_product(factors, pieces, sink);
  product_for_rounding(factors, target, pieces, sink);
}

/// The order of association with the fewest multiplications, by dynamic programming.
class Chain {
 public:
  explicit Chain(std::span<const PackedView> factors)
      : factors_(factors), best_(factors.size() * factors.size()) {
    for (size_t span = 1; span < factors.size(); ++span) {
      for (size_t first = 0, last = span; last < factors.size(); ++first, ++last) {
        best(first, last).cost = std::numeric_limits<double>::infinity();
        for (size_t cut = first; cut < last; ++cut) {
          const double cost = best(first, cut).cost + best(cut + 1, last).cost +
                              static_cast<double>(factors[first].rows) *
                                  static_cast<double>(factors[cut].columns) *
                                  static_cast<double>(factors[last].columns);
          if (cost < best(first, last).cost) best(first, last) = {cost, cut};
        }
      }
    }
  }

  /// Only the last product is cut to the digits.
  void product(size_t first, size_t last, const Target& target, Pieces pieces,
               const RowSink& sink) {
    const auto exact = [&](size_t from, size_t to) {
      if (from == to) return RationalMatrix();
      return whole_result(
          [&](Pieces one, const RowSink& keep) { product(from, to, all_digits, one, keep); });
    };
    const size_t cut = best(first, last).cut;
    const RationalMatrix left = exact(first, cut);
    const RationalMatrix right = exact(cut + 1, last);
    product_of_two(cut > first ? left : factors_[first], cut + 1 < last ? right : factors_[last],
                   target, pieces, sink);
  }

 private:
  struct Choice {
    double cost = 0;
    size_t cut = 0;  // the last factor on the left
  };
  Choice& best(size_t first, size_t last) { return best_[first * factors_.size() + last]; }

  std::span<const PackedView> factors_;
  std::vector<Choice> best_;
};

}  // namespace

void chain_product(std::span<const PackedView> factors, const Target& target, Pieces pieces,
                   const RowSink& sink) {
  for (size_t i = 1; i < factors.size(); ++i)
    product_shape(factors[i - 1].rows, factors[i - 1].columns, factors[i].rows, factors[i].columns);
  if (factors.size() == 2) return product_of_two(factors[0], factors[1], target, pieces, sink);
  Chain(factors).product(0, factors.size() - 1, target, pieces, sink);
}

}  // namespace detail

RationalMatrix matmul(const RationalMatrix& a, const RationalMatrix& b) {
  detail::product_shape(a.rows(), a.columns(), b.rows(), b.columns());
  return detail::exact_product(a, b);
}

RationalMatrix matmul(std::span<const RationalMatrix> factors) {
  using namespace detail;
  if (factors.empty()) throw std::invalid_argument("a product needs at least one factor");
  if (factors.size() == 1) return factors.front();
  const std::vector<PackedView> views(factors.begin(), factors.end());
  return whole_result(
      [&](Pieces pieces, const RowSink& sink) { chain_product(views, all_digits, pieces, sink); });
}

}  // namespace sunzi
