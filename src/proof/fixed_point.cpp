#include "proof/fixed_point.hpp"

#include "product/complex_product.hpp"
#include "product/exact_product.hpp"
#include "proof/word_sums.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

const Word* words_of(const Packed& x) { return x.places() <= 64 ? &x.word : x.words; }

ShiftedWords over_unit(const Packed& x, long unit, bool negated = false) {
  return {words_of(x), (x.places() + 63) / 64, unit - x.exponent, x.negative() != negated};
}

Packed packed_words(std::span<const Word> words, bool negative, long unit) {
  while (!words.empty() && words.back() == 0) words = words.first(words.size() - 1);
  if (words.empty()) return {};
  const size_t bits = 64 * (words.size() - 1) + std::bit_width(words.back());
  return Packed::of(binary_form, bits, negative, unit,
                    words.size() == 1 ? words[0] : std::bit_cast<Word>(words.data()));
}

/// The real parts beside the imaginary ones, or above them.
FixedPoint parts_apart(const FixedPoint& a, bool beside) {
  const size_t rows = a.cells.rows;
  const size_t columns = a.cells.columns;
  return {a.cells.gathered(beside ? rows : 2 * rows, beside ? 2 * columns : columns, 1,
                           [&](size_t i, size_t j, size_t) {
                             const size_t p = i >= rows || j >= columns ? 1 : 0;
                             return a.cells.at(beside ? i : i - p * rows,
                                               beside ? j - p * columns : j, p);
                           }),
          a.low};
}

Grid<Packed> packed_middles(const Balls& a, long finest) {
  Grid<Packed> cells = a.map([&](const Ball& x) {
    if (x.bits == 0 || x.top() <= std::max(finest, -most_packed_exponent / 2)) return Packed{};
    return Packed::of(binary_form, x.bits, x.negative(), x.exponent,
                      x.bits <= 64 ? x.words[0] : std::bit_cast<Word>(x.words));
  });
  cells.owners = a.owners;
  return cells;
}

}  // namespace

FixedPoint::FixedPoint(Grid<Packed> values, long unit)
    : cells(std::move(values)), low(unit), top(unit) {
  for (const Packed& x : cells.cells())
    top = std::max(top, x.zero() ? unit : x.exponent + static_cast<long>(x.places()));
}

FixedPoint::FixedPoint(const Balls& a, long finest)
    : FixedPoint(packed_middles(a, finest), finest) {
  if (top == finest) top = 0;  // all are zero
  low = top;
  for (const Packed& x : cells.cells()) low = std::min(low, x.zero() ? top : x.exponent);
}

FixedPoint::FixedPoint(const Doubles& a, long unit)
    : FixedPoint(a.map([unit, scale = std::scalbln(1.0, -unit)](double x) {
        const auto size = static_cast<Word>(static_cast<std::int64_t>(std::abs(x) * scale));
        return size == 0 ? Packed{}
                         : Packed::of(binary_form, std::bit_width(size), x < 0, unit, size);
      }),
                 unit) {}

Doubles FixedPoint::leading() const {
  return cells.map([&](const Packed& x) {
    const Word size =
        ShiftedWords(words_of(x), (x.places() + 63) / 64, top - 53 - x.exponent, false)();
    return static_cast<double>(static_cast<std::int64_t>(size)) *
           (x.negative() ? -0x1p-53 : 0x1p-53);
  });
}

Bound FixedPoint::norm() const {
  const Doubles all = leading();
  double most = 0;
  for (size_t i = 0; i < all.rows; ++i) {
    double sum = 0;
    for (const double x : all.row(i)) sum += std::abs(x) + 0x1p-53;
    most = std::max(most, sum);
  }
  return Bound(most * (1 + sum_error(2 * all.width())), top);
}

Balls FixedPoint::balls(Bound radius) const {
  const auto held = std::make_shared<Grid<Packed>>(cells);
  Balls x = held->map([&](const Packed& cell) { return Ball(cell).within(radius); });
  x.owners.push_back(held);
  return x;
}

long FixedPoint::align(std::optional<Aligned>& to, std::vector<long>& units, Along along,
                       long unit) const {
  unit = std::min(std::max(unit, low), top);
  units.assign(along == Along::rows ? cells.rows : cells.width(), unit);
  const auto zeros = static_cast<size_t>(
      std::ranges::count_if(cells.cells(), [](const Packed& x) { return x.zero(); }));
  to = Aligned{{cells.cells(), cells.rows, cells.width()},
               Radix::two,
               along == Along::rows ? Units{units.data(), nullptr} : Units{nullptr, units.data()},
               static_cast<size_t>(top - unit),
               static_cast<double>(top - unit),
               cells.size() - zeros};
  return unit;
}

FixedPoint product_within(const FixedPoint& a, const FixedPoint& b, long tolerance) {
  const long each = tolerance - static_cast<long>(std::bit_width(a.cells.width() - 1)) - 1;
  const auto multiply = [&](const FixedPoint& left, const FixedPoint& right) -> FixedPoint {
    std::optional<Aligned> x;
    std::optional<Aligned> y;
    std::vector<long> rows;
    std::vector<long> columns;
    const long unit = left.align(x, rows, Along::rows, each - b.top) +
                      right.align(y, columns, Along::columns, each - a.top);
    std::optional<Exacts> found = a.cells.parts == 2
                                      ? complex_aligned_product(*x, *y)
                                      : whole_result([&](Pieces pieces, const RowSink& sink) {
                                          aligned_product(*x, *y, pieces, sink);
                                        });
    if (!found) throw NoMemory(out_of_memory());
    const auto sums = std::make_shared<Exacts>(std::move(*found));
    Grid<Packed> cells(a.cells.rows, b.cells.columns, b.cells.parts);
    for (size_t p = 0, step = sums->parts(); p < step; ++p) {
      const std::span<const Packed> part = entries_of(sums->part(p));
      for (size_t e = 0; e < part.size(); ++e) cells[e * step + p] = part[e];
    }
    cells.owners.push_back(sums);
    return {std::move(cells), unit};
  };
  return a.cells.parts == 2 ? multiply(parts_apart(a, true), parts_apart(b, false))
                            : multiply(a, b);
}

FixedPoint less_identity(FixedPoint a) {
  const auto arena = std::make_shared<Arena>();
  a.cells.owners.push_back(arena);
  const long unit = std::min(a.low, 0L);
  const auto count = static_cast<size_t>(std::max(a.top, 0L) + 2 - unit) / 64 + 1;
  Packer packer(*arena, count * a.cells.rows);
  const Packed one = packed_integer(1);
  for (size_t i = 0; i < a.cells.rows; ++i) {
    const std::span sum(packer.room(count), count);
    const bool negative =
        add_words(sum, over_unit(a.cells.at(i, i), unit), over_unit(one, unit, true));
    a.cells.at(i, i) = packed_words(sum, negative, unit);
  }
  return {std::move(a.cells), unit};
}

FixedPoint cut_sum(const FixedPoint& a, const FixedPoint& b, const Doubles& c, long twos,
                   long unit) {
  double largest = 0;
  for (const double x : c.cells()) largest = std::max(largest, std::abs(x));
  const long own = largest < 0x1p-900 ? 0 : Bound(largest).top();
  const double scale = two_to(62 - own);
  const long top = std::max({a.top, b.top, largest == 0 ? unit : own + twos, unit}) + 3;
  const auto count = static_cast<size_t>(top - unit + 63) / 64;
  Grid<Packed> cells(c.rows, c.columns, c.parts);
  require_memory(static_cast<double>(cells.size() * count * sizeof(Word)), "the matrix");
  const auto words = std::make_shared<Buffer<Word>>(cells.size() * count);
  cells.owners.push_back(words);
  parallel_for(
      ceil_div(cells.size(), tuning::ball_run),
      tuning::ball_word_work * static_cast<double>(cells.size() * (count + 4)), [&](size_t task) {
        const size_t end = std::min(cells.size(), (task + 1) * tuning::ball_run);
        for (size_t e = task * tuning::ball_run; e < end; ++e) {
          const auto third = static_cast<Word>(static_cast<std::int64_t>(std::abs(c[e]) * scale));
          const std::span sum(&(*words)[e * count], count);
          const bool negative =
              add_words(sum, over_unit(a.cells[e], unit), over_unit(b.cells[e], unit, true),
                        ShiftedWords(&third, 1, unit - (own + twos - 62), c[e] < 0));
          cells[e] = packed_words(sum, negative, unit);
        }
      });
  return {std::move(cells), unit};
}

}  // namespace sunzi::detail
