#include "matrix/sparse.hpp"

#include <utility>

namespace sunzi::detail {
namespace {

using std::size_t;

/// Calls term(e, f) for entry e of A's row and each entry f of B that it meets.
template <class Term>
void for_terms(const Pattern& a, const Pattern& b, size_t row, const Term& term) {
  for (size_t e = a.starts[row]; e < a.starts[row + 1]; ++e) {
    for (size_t f = b.starts[a.columns[e]], end = b.starts[a.columns[e] + 1]; f < end; ++f)
      term(e, f);
  }
}

}  // namespace

Pattern product_pattern(const Pattern& a, const Pattern& b) {
  Pattern c{b.width};
  std::vector<size_t> last_row(b.width, a.rows());
  for (size_t row = 0; row < a.rows(); ++row) {
    for_terms(a, b, row, [&](size_t, size_t f) {
      if (std::exchange(last_row[b.columns[f]], row) != row) c.columns.push_back(b.columns[f]);
    });
    c.starts.push_back(c.columns.size());
  }
  return c;
}

Residues sparse_product_sums(const Pattern& a, const Residues& a_entries, const Pattern& b,
                             const Residues& b_entries, const Pattern& c, double bound) {
  const size_t count = c.columns.size();
  Residues result =
      count < 2 ? zeros(a_entries.system(), 2) : Residues(a_entries.system(), count, bound);
  result.set_bound(bound);
  const Base& base = base_of(result);
  const double work =
      tuning::sparse_term_work * static_cast<double>(base.size() * c.columns.size());
  parallel_for(base.size(), work, [&](size_t i) {
    const Digit* const x = planes(a_entries).plane(i);
    const Digit* const y = planes(b_entries).plane(i);
    Digit* const z = planes(result).plane(i);
    const int m = base.list()[i];
    const double inverse = base.moduli().inverse_f64()[i];
    std::vector<std::int64_t> sums(c.width);  // fewer than 2^32 terms, each at most 2^28
    for (size_t row = 0; row < a.rows(); ++row) {
      for_terms(a, b, row,
                [&](size_t e, size_t f) { sums[b.columns[f]] += std::int64_t{x[e]} * y[f]; });
      for (size_t e = c.starts[row]; e < c.starts[row + 1]; ++e) {
        // A 64-bit division would cost more than the terms. The estimate leaves far less than 2^31.
        const std::int64_t sum = std::exchange(sums[c.columns[e]], 0);
        const auto quotient = static_cast<std::int64_t>(static_cast<double>(sum) * inverse);
        const int shifted = (static_cast<int>(sum - quotient * m) + m / 2) % m;
        z[e] = static_cast<Digit>((shifted < 0 ? shifted + m : shifted) - m / 2);
      }
    }
  });
  return result;
}

}  // namespace sunzi::detail
