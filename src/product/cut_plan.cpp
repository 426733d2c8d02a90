#include "product/cut_plan.hpp"

#include <cmath>

namespace sunzi::detail {
namespace {

using std::size_t;

/// The top of each row; 0 for a row of zeros.
std::vector<long> row_tops(PackedView b, Radix radix) {
  std::vector<long> tops(b.rows, endless);
  for (size_t k = 0; k < b.rows; ++k) {
    for (const Packed& x : b.row(k)) {
      if (!x.zero()) tops[k] = std::max(tops[k], extent_of(x, radix).top);
    }
    if (tops[k] == endless) tops[k] = 0;
  }
  return tops;
}

std::vector<long> negatives(std::span<const long> values) {
  std::vector<long> all(values.size());
  std::ranges::transform(values, all.begin(), std::negate());
  return all;
}

/// For a grid of entries, how far their largest terms lie below the bound that the cut is made
/// from.
class Deficits {
 public:
  Deficits(const Factors& factors, const CutFactors& cut, Radix radix) : radix_(radix) {
    const Shape shape = factors.shape();
    const auto line = [](size_t s, size_t lines) { return sampled_index(s, side(lines), lines); };
    const auto top = [radix](const Packed& x) {
      return x.zero() ? endless : extent_of(x, radix).top;
    };
    const size_t columns = side(shape.columns);
    std::vector<long> largest(side(shape.rows) * columns, 2 * endless);
    std::vector<long> right(columns);
    for (size_t k = 0; k < shape.inner; ++k) {
      for (size_t t = 0; t < columns; ++t) right[t] = top(factors.b(k, line(t, shape.columns)));
      for (size_t s = 0; s < side(shape.rows); ++s) {
        const long left = top(factors.a(line(s, shape.rows), k));
        for (size_t t = 0; t < columns; ++t)
          largest[s * columns + t] = std::max(largest[s * columns + t], left + right[t]);
      }
    }
    for (size_t e = 0; e < largest.size(); ++e) {
      if (largest[e] < endless / 2) continue;  // no term
      places_.push_back(cut.top(line(e / columns, shape.rows), line(e % columns, shape.columns)) -
                        largest[e]);
    }
    std::ranges::sort(places_);
    share_ = 1 / static_cast<double>(largest.size());
    // One more stands for the entries beyond the sample.
    places_.push_back(
        places_.empty() ? 0 : places_.back() + (places_.back() - places_[places_.size() / 2]) / 8);
  }

  /// That of the entries which all but this share stay within.
  [[nodiscard]] long within(double share) const {
    return places_[places_.size() - 1 -
                   std::min(places_.size() - 1, static_cast<size_t>(share / share_))];
  }

  /// The share of the entries that are left in doubt, with these places beyond the digits and the
  /// error.
  [[nodiscard]] double doubtful(long guard) const {
    double sum = 0;
    for (auto at = places_.rbegin(); at != places_.rend() && guard - *at < guard_places(10, radix_);
         ++at) {
      const double bits = static_cast<double>(guard - *at) * place_bits(radix_);
      sum += bits < 4 ? 1 : 1 / static_cast<double>(Word{1} << static_cast<unsigned>(bits - 1));
    }
    return sum * share_;
  }

 private:
  static size_t side(size_t lines) { return std::min(ceil_div(lines, 8), tuning::sampled_lines); }

  Radix radix_;
  std::vector<long> places_;  // ascending
  double share_ = 0;
};

double product_work(Shape shape, Radix radix, size_t a_width, size_t b_width) {
  return ProductPlan::cheapest(shape, radix, std::max<size_t>(a_width, 1),
                               std::max<size_t>(b_width, 1))
      .work();
}

/// Of writing the entries that are not decimals as such.
double recoding_work(const Factors& factors) {
  double entries = 0;
  for (const Census* census : {&factors.a_census, &factors.b_census}) {
    if ((census->forms & ~decimal_form) != 0) entries += static_cast<double>(census->nonzero);
  }
  return tuning::recode_work * entries;
}

struct Priced {
  Cut cut;
  double work;
  bool spread;  ///< whether the largest terms lie far below the bound
};

Priced cheapest_cut(const Factors& factors, bool balanced, const Target& target,
                    size_t least_width) {
  const Shape shape = factors.shape();
  const Radix radix = target.radix();
  const CutFactors operands(factors, balanced, radix);
  const Deficits deficits(factors, operands, radix);
  const auto needed = target.places() + error_places(shape.inner, radix);
  const double entries = static_cast<double>(shape.rows) * static_cast<double>(shape.columns);
  Priced best{{}, HUGE_VAL, deficits.within(0) > needed / 4 + guard_places(2, radix)};
  for (const double share : {1.0, 0.1, 0.01, 0.0}) {
    for (long guard = 2; guard <= 5; ++guard) {
      const size_t width = std::max(
          static_cast<size_t>(needed + deficits.within(share) + guard_places(guard, radix)),
          least_width);
      if (width > most_packed_places) continue;
      const double doubtful = entries * deficits.doubtful(static_cast<long>(width) - needed);
      const size_t terms = best.spread ? shape.inner / 4 : shape.inner;
      const double work =
          product_work(shape, radix, std::min(width, operands.rows.width()),
                       std::min(width, operands.columns.width())) +
          doubtful * settling_work(shape.inner, terms, 2 * static_cast<size_t>(needed), radix);
      if (work < best.work) best = {{width, balanced}, work, best.spread};
    }
  }
  return best;
}

}  // namespace

CutFactors::CutFactors(const Factors& factors, bool balanced, Radix radix)
    : columns(!balanced && factors.radix == radix
                  ? factors.columns
                  : Alignment(factors.b, Along::columns, factors.b_census, radix,
                              balanced ? row_tops(factors.b, radix) : std::vector<long>())),
      rows(!balanced && factors.radix == radix ? factors.rows
                                               : Alignment(factors.a, Along::rows, factors.a_census,
                                                           radix, negatives(columns.shifts()))) {}

double settling_work(size_t inner, size_t kept_terms, size_t width, Radix radix) {
  return tuning::settling_work + tuning::scanned_term_work * static_cast<double>(inner) +
         product_work({1, std::max<size_t>(kept_terms, 1), 1}, radix, width, width);
}

std::optional<Cut> choose_cut(const Factors& factors, const Target& target, size_t least_width) {
  const Shape shape = factors.shape();
  const Radix radix = target.radix();
  if (radix == Radix::two && factors.radix != radix) return std::nullopt;  // a decimal has no bits
  const auto usual = static_cast<size_t>(target.places() + error_places(shape.inner, radix) +
                                         guard_places(4, radix));
  const size_t narrowest = std::max(usual, least_width);
  const double scale = place_bits(factors.radix) / place_bits(radix);
  const size_t widest = std::max(factors.rows.width(), factors.columns.width());
  if (static_cast<double>(widest) * scale <= static_cast<double>(narrowest)) return std::nullopt;

  // The width of a common denominator is not known, and fractions may have exact ties and zeros,
  // which no cut decides.
  double exact = HUGE_VAL;
  const double entries = static_cast<double>(shape.rows) * static_cast<double>(shape.columns);
  if (factors.has_fractions()) {
    if (least_width > 4 * usual) return std::nullopt;
  } else {
    exact = product_work(shape, factors.radix, factors.rows.width(), factors.columns.width());
    exact += factors.radix != radix ? entries * tuning::recode_work - recoding_work(factors) : 0;
    if (exact < tuning::least_cut_work) return std::nullopt;
  }
  Priced best = cheapest_cut(factors, false, target, least_width);
  if (best.spread) {
    const Priced other = cheapest_cut(factors, true, target, least_width);
    if (other.work < best.work) best = other;
  }
  if (best.work * tuning::cut_gain >= exact) return std::nullopt;
  return best.cut;
}

}  // namespace sunzi::detail
