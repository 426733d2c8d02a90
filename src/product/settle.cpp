#include "product/settle.hpp"

#include "exact/shift.hpp"
#include "product/cut_plan.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The terms of one entry that are not zero.
class Terms {
 public:
  Terms(PackedView a, PackedView b, size_t i, size_t j, Radix radix) : radix_(radix) {
    terms_.reserve(a.columns);
    for (size_t k = 0; k < a.columns; ++k) {
      if (k + 8 < a.columns) __builtin_prefetch(&b(k + 8, j));
      if (a(i, k).zero() || b(k, j).zero()) continue;
      terms_.push_back(
          {&a(i, k), &b(k, j), extent_of(a(i, k), radix).top + extent_of(b(k, j), radix).top});
      top_ = std::max(top_, terms_.back().top);
    }
  }

  [[nodiscard]] size_t size() const { return terms_.size(); }
  [[nodiscard]] long top() const { return top_; }

  /// With a cut that is made from the largest term, and without the terms below it. Nothing if that
  /// leaves the rounding in doubt.
  std::optional<RationalMatrix> cut_sum(size_t width, const Target& target) {
    const long unit = top_ - static_cast<long>(width);
    const auto dropped = std::partition(terms_.begin(), terms_.end(),
                                        [&](const Term& term) { return term.top > unit; });
    const auto [left, right] = factors({terms_.begin(), dropped});
    CutFactors cut(Factors(left, right), true, radix_);
    RationalMatrix sum = whole_result([&](Pieces pieces, const RowSink& sink) {
      aligned_product(cut.rows.aligned(width), cut.columns.aligned(width), pieces, sink);
    });
    const bool exact = dropped == terms_.end() && !cut.is_cut(0, 0, width);
    if (exact || rounds_alike(entry(sum, 0, 0), unit + error_places(size(), radix_), target))
      return sum;
    return std::nullopt;
  }

  /// By exact sums of groups of terms, with wide gaps between them. The first sum that is not zero
  /// is the entry, but for a nudge in the direction of the second, which decides a tie.
  RationalMatrix sum_by_groups(const Target& target) {
    std::ranges::sort(terms_, std::greater(), &Term::top);
    std::span<const Term> rest = terms_;
    RationalMatrix first(1, 1);
    long nudge = 0;
    while (!rest.empty() && entry(first, 0, 0).zero()) first = take_group(rest, target, nudge);
    for (long unused = 0; !rest.empty();) {
      const int sign = entry(take_group(rest, target, unused), 0, 0).sign();
      if (sign == 0) continue;
      Store& store = *Access::store(first);
      Packed& sum = store.entries().front();
      sum = store.packer.sum(
          sum, store.packer.pack(radix_, std::array<Word, 1>{1}, sign < 0, nudge - 1));
      break;
    }
    return first;
  }

 private:
  struct Term {
    const Packed* a;
    const Packed* b;
    long top;
  };

  /// A row and a column, which are good until the next call.
  std::pair<PackedView, PackedView> factors(std::span<const Term> terms) {
    entries_.resize(2 * terms.size());
    for (size_t k = 0; k < terms.size(); ++k) {
      entries_[k] = *terms[k].a;
      entries_[terms.size() + k] = *terms[k].b;
    }
    const std::span<const Packed> all = entries_;
    return {{all.first(terms.size()), 1, terms.size()}, {all.last(terms.size()), terms.size(), 1}};
  }

  /// The sum of the largest terms, down to where all the others together are below R^gap. The sum
  /// is at least that far from zero and from every tie that it is not equal to.
  RationalMatrix take_group(std::span<const Term>& rest, const Target& target, long& gap) {
    // It is a multiple of R^low/Q for a Q below R^denominators. So its ties are multiples of
    // R^(low − denominators − places − 1).
    long low = -endless;
    long denominators = 0;
    const auto low_of = [&](const Packed& x) {
      if (x.form() != general_form) return extent_of(x, radix_).low;
      denominators += static_cast<long>(mpz_sizeinbase(x.general->denominator.get_mpz_t(), 10));
      return x.general->exponent;
    };
    size_t count = 0;
    do {
      low = std::min(low, low_of(*rest[count].a) + low_of(*rest[count].b));
      gap = low - 2 * denominators - target.places() - 1;
    } while (++count < rest.size() && rest[count].top + error_places(size(), radix_) > gap);
    const auto [left, right] = factors(std::exchange(rest, rest.subspan(count)).first(count));
    Factors plain(left, right);
    if (radix_ == Radix::ten && (plain.radix != radix_ || plain.has_fractions()))
      return exact_product(left, right);
    CutFactors balanced(plain, true, radix_);  // terms of one size may have factors of any
    return whole_result([&](Pieces pieces, const RowSink& sink) {
      aligned_product(balanced.rows.aligned(), balanced.columns.aligned(), pieces, sink);
    });
  }

  Radix radix_;
  std::vector<Term> terms_;
  long top_ = endless;
  std::vector<Packed> entries_;
};

}  // namespace

bool rounds_alike(const Packed& x, long error, const Target& target) {
  if (x.zero() || !x.is_in(target.radix())) return false;
  if (target.bits > 0) return rounds_alike(Dyadic::of(x), error, target);
  // In units of at least 10^error, let the places after the last digit be G. The others lie between
  // G − 1 and G + 2, so a tie among them is at G or G + 1. With two such places or more, the finer
  // ties below a power of ten are out of reach too.
  const long last = extent_of(x, Radix::ten).top - target.places();
  const long places = std::min(last - error, 16L);
  if (places < 2) return false;
  std::array<Word, 2> word{};
  shift_into<Radix::ten>(x, last - 16, 1, &word[1]);
  const Word unit = word_tens[static_cast<size_t>(16 - places)];
  return word[1] < word_tens[16] / 2 - unit || word[1] >= word_tens[16] / 2 + unit;
}

long top_of_terms(PackedView a, PackedView b, size_t i, size_t j, Radix radix) {
  return Terms(a, b, i, j, radix).top();
}

RationalMatrix settle_entry(PackedView a, PackedView b, size_t i, size_t j, const Target& target) {
  Terms terms(a, b, i, j, target.radix());
  if (terms.size() == 0) return {1, 1};
  const size_t width = settling_width(target, terms.size());
  for (const size_t times : {1U, 4U}) {
    if (auto sum = terms.cut_sum(times * width, target)) return std::move(*sum);
  }
  return terms.sum_by_groups(target);
}

}  // namespace sunzi::detail
