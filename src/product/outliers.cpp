#include "product/outliers.hpp"

#include <algorithm>

namespace sunzi::detail {
namespace {

using std::size_t;

/// Roughly, to a word: an entry is a multiple of 2^low, and below 2^high.
struct Span {
  explicit Span(const Exact& x)
      : low(3.32F * static_cast<float>(x.exponent) -
            static_cast<float>(GMP_NUMB_BITS * mpz_size(x.denominator.get_mpz_t()))),
        high(low + static_cast<float>(GMP_NUMB_BITS * mpz_size(x.numerator.get_mpz_t()))) {}
  float low;
  float high;
};

float median(std::vector<float>& values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + static_cast<long>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

double widest_usual(double width) { return tuning::outlier_factor * width + tuning::outlier_bits; }

/// Whether all entries together span too little for any to be an outlier.
bool is_even(const RationalMatrix& a) {
  float low = HUGE_VALF;
  float high = -HUGE_VALF;
  double widths = 0;
  double count = 0;
  for (const Exact& x : Access::entries(a)) {
    if (x.zero()) continue;
    const Span span(x);
    low = std::min(low, span.low);
    high = std::max(high, span.high);
    widths += std::min(span.high - span.low, 1024.0F);  // so that one long entry hardly counts
    ++count;
  }
  return count == 0 || high - low <= widest_usual(widths / count);
}

/// The places of the outliers, ascending.
Indices outlier_places(const RationalMatrix& a, Along along) {
  const bool by_rows = along == Along::rows;
  const size_t lines = by_rows ? a.rows() : a.columns();
  std::vector<float> lows(lines);
  std::vector<float> highs(lines);
  std::vector<float> widths;
  double nonzero = 0;
  for (size_t i = 0; i < lines; ++i) {
    std::vector<float> low;
    std::vector<float> high;
    for (size_t k = 0; k < (by_rows ? a.columns() : a.rows()); ++k) {
      const Exact& x = by_rows ? entry(a, i, k) : entry(a, k, i);
      if (x.zero()) continue;
      low.push_back(Span(x).low);
      high.push_back(Span(x).high);
    }
    nonzero += static_cast<double>(low.size());
    lows[i] = median(low);
    highs[i] = median(high);
    if (!low.empty()) widths.push_back(highs[i] - lows[i]);
  }
  const double widest = widest_usual(median(widths));
  Indices places;
  for (size_t e = 0; e < Access::entries(a).size(); ++e) {
    const Exact& x = Access::entries(a)[e];
    if (x.zero()) continue;
    const size_t line = by_rows ? e / a.columns() : e % a.columns();
    if (std::max(Span(x).high, highs[line]) - std::min(Span(x).low, lows[line]) > widest)
      places.push_back(e);
  }
  if (static_cast<double>(places.size()) > tuning::outlier_share * nonzero) places.clear();
  return places;
}

void sort_unique(Indices& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace

Outliers find_outliers(const RationalMatrix& a, Along along) {
  const Indices places = is_even(a) ? Indices() : outlier_places(a, along);
  Outliers parts;
  if (places.empty()) return parts;
  parts.mask.resize(Access::entries(a).size());
  for (const size_t e : places) {
    parts.rows.push_back(e / a.columns());
    parts.columns.push_back(e % a.columns());
  }
  sort_unique(parts.rows);
  sort_unique(parts.columns);
  parts.extreme = RationalMatrix(parts.rows.size(), parts.columns.size());
  const auto rank = [](const Indices& among, size_t i) {
    return static_cast<size_t>(std::ranges::lower_bound(among, i) - among.begin());
  };
  for (const size_t e : places) {
    parts.mask[e] = true;
    entry(parts.extreme, rank(parts.rows, e / a.columns()), rank(parts.columns, e % a.columns())) =
        Access::entries(a)[e];
  }
  return parts;
}

}  // namespace sunzi::detail
