#include "product/outliers.hpp"

#include <algorithm>

namespace sunzi::detail {
namespace {

using std::size_t;

/// Roughly: an entry is a multiple of 2^low, and below 2^high.
struct Span {
  explicit Span(const Packed& x) {
    if (x.form() == general_form) {
      low = 3.32F * static_cast<float>(x.general->exponent) -
            static_cast<float>(bit_length(x.general->denominator));
      high = low + static_cast<float>(bit_length(x.general->numerator));
    } else {
      const auto bits = static_cast<float>(place_bits(x.radix()));
      low = bits * static_cast<float>(x.exponent);
      high = low + bits * static_cast<float>(x.places());
    }
  }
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

/// Of the entries of a few rows, with each counting as at most 1024 bits long.
double usual_length(PackedView a) {
  double lengths = 0;
  double count = 0;
  for (size_t i = 0; i < a.rows && (count < 256 || i == 0); i += a.rows / 8 + 1) {
    for (const Packed& x : a.row(i)) {
      if (x.zero()) continue;
      lengths += std::min(Span(x).high - Span(x).low, 1024.0F);
      ++count;
    }
  }
  return count == 0 ? 0 : lengths / count;
}

/// The places of the outliers, ascending.
Indices outlier_places(PackedView a, Along along) {
  const bool by_rows = along == Along::rows;
  const size_t lines = by_rows ? a.rows : a.columns;
  std::vector<float> lows(lines);
  std::vector<float> highs(lines);
  std::vector<float> widths;
  double nonzero = 0;
  for (size_t i = 0; i < lines; ++i) {
    std::vector<float> low;
    std::vector<float> high;
    for (size_t k = 0; k < (by_rows ? a.columns : a.rows); ++k) {
      const Packed& x = by_rows ? a(i, k) : a(k, i);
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
  for (size_t i = 0; i < a.rows; ++i) {
    for (size_t j = 0; j < a.columns; ++j) {
      if (a(i, j).zero()) continue;
      const Span span(a(i, j));
      const size_t line = by_rows ? i : j;
      if (std::max(span.high, highs[line]) - std::min(span.low, lows[line]) > widest)
        places.push_back(i * a.columns + j);
    }
  }
  if (static_cast<double>(places.size()) > tuning::outlier_share * nonzero) places.clear();
  return places;
}

}  // namespace

std::optional<Outliers> find_outliers(PackedView a, Along along, double bits) {
  if (bits <= widest_usual(0) || bits <= widest_usual(usual_length(a))) return std::nullopt;
  const Indices places = outlier_places(a, along);
  if (places.empty()) return std::nullopt;
  Indices rows;
  Indices columns;
  for (const size_t e : places) {
    rows.push_back(e / a.columns);
    columns.push_back(e % a.columns);
  }
  sort_unique(rows);
  sort_unique(columns);
  Outliers parts{
      {a, indices(a.rows), indices(a.columns)}, {rows.size(), columns.size()}, rows, columns};
  for (const size_t e : places) {
    parts.extreme(rank_among(rows, e / a.columns), rank_among(columns, e % a.columns)) =
        std::exchange(parts.usual.entries[e], {});
  }
  return parts;
}

}  // namespace sunzi::detail
