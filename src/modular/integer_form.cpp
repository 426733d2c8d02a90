#include "modular/integer_form.hpp"

#include <numeric>

#include "format/modular.hpp"
#include "proof/ball.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Larger powers are applied in the lanes.
constexpr long most_folded_tens = 60;
constexpr long most_folded_twos = 256;

std::span<const Word> words_in(const mpz_class& x) {
  return {mpz_limbs_read(x.get_mpz_t()), mpz_size(x.get_mpz_t())};
}

Bound size_of(const mpz_class& x) { return Ball(words_in(x), 0, false).size(); }

Bound ten_to(long tens) {
  if (tens <= 0) return Bound(1);
  return by_squaring(Bound(10), Bound(10), static_cast<std::uint64_t>(tens), std::multiplies());
}

/// Σ log₂ of the `count` longest lines, each taken to be at least 1.
double longest_lines(std::span<const Bound> squares, size_t count) {
  std::vector<Bound> sorted;
  if (count < squares.size()) {
    sorted.assign(squares.begin(), squares.end());
    std::sort(sorted.rbegin(), sorted.rend());
    squares = std::span(sorted).first(count);
  }
  Bound product(1);
  for (const Bound x : squares) product = product * std::max(x, Bound(1));
  return static_cast<double>(product.top()) / 2;
}

}  // namespace

IntegerForm::IntegerForm(const Exacts& a, const Exacts& b, Multipliers multipliers)
    : lines(std::move(multipliers)),
      parts_(std::max(a.parts(), b.parts())),
      leading_(a.columns()),
      row_squares_(lines.rows.size()),
      column_squares_(lines.columns.size()) {
  require_memory(32 * static_cast<double>(entries() * parts_), "the matrix modulo primes");
  numerators_.reserve(entries() * parts_);
  const bool integers = std::ranges::any_of(lines.rows, &Multiplier::has_integer) ||
                        std::ranges::any_of(lines.columns, &Multiplier::has_integer);
  std::vector<Bound> factors;
  for (const auto* side : {&lines.rows, &lines.columns}) {
    for (size_t k = 0; k < side->size() && integers; ++k) {
      const Multiplier& x = (*side)[k];
      x.has_integer() ? line_integers_.append(words_in(x.integer), false)
                      : line_integers_.append(1);
      factors.push_back(x.has_integer() ? size_of(x.integer) : Bound(1));
    }
  }
  for (size_t i = 0; i < lines.rows.size(); ++i) {
    for (size_t j = 0; j < lines.columns.size(); ++j) {
      for (size_t p = 0; p < parts_; ++p) {
        Bound size = append(j < leading_ ? part_of(a, i, j, p) : part_of(b, i, j - leading_, p),
                            lines.rows[i].tens + lines.columns[j].tens,
                            lines.rows[i].twos + lines.columns[j].twos);
        if (integers) size = size * factors[i] * factors[lines.rows.size() + j];
        size = size * size;
        if (j < leading_) row_squares_[i] += size;
        column_squares_[j] += size;
      }
    }
  }
}

Bound IntegerForm::append(const Packed& x, long tens, long twos) {
  tens += tens_in(x);
  twos += twos_in(x);
  if (x.zero() || (x.is_in(Radix::two) && tens == 0 && twos >= 0 && twos <= most_folded_twos)) {
    const Mantissa mantissa(x, Radix::two);
    numerators_.append(mantissa.words(), x.negative(), x.zero() ? 0 : static_cast<size_t>(twos));
    return Ball(mantissa.words(), x.zero() ? 0 : twos, false).size();
  }
  thread_local mpz_class value;
  const bool general = x.form() == general_form;
  general ? void(value = x.general->numerator) : set_mantissa(value, x);
  const size_t cell = numerators_.size();
  if (tens > 0 && tens <= most_folded_tens)
    value *= power_of_ten(static_cast<size_t>(std::exchange(tens, 0)));
  if (twos > 0 && twos <= most_folded_twos)
    value <<= static_cast<mp_bitcnt_t>(std::exchange(twos, 0));
  numerators_.append(words_in(value), x.negative());
  Bound size = size_of(value).scaled(std::max(twos, 0L));
  if (tens != 0) {
    tens_[tens].push_back(cell);
    size = size * ten_to(tens);
  }
  if (twos != 0) twos_[twos].push_back(cell);
  if (!general || !x.general->has_denominator()) return size;
  while (denominators_.size() < cell) denominators_.append(1);
  denominators_.append(words_in(x.general->denominator), false);
  return size / Ball(words_in(x.general->denominator), 0, false).least();
}

void IntegerForm::apply_powers(const LaneMatrix& cells, Word radix,
                               const std::map<long, Indices>& powers) const {
  if (powers.empty()) return;
  Primes& primes = *cells.primes;
  const auto raise = [&](const LaneMatrix& x, long steps) {
    const LaneMatrix square = LaneMatrix::of(primes, radix);
    if (steps < 0) primes.invert(square[0]);
    for (auto k = static_cast<Word>(std::abs(steps)); k != 0; k /= 2) {
      if (k % 2 != 0) x.multiply(0, square[0]);
      square.multiply(0, square[0]);
    }
  };
  const LaneMatrix power = LaneMatrix::of(primes, 1);
  long reached = 0;
  for (const auto& [exponent, some] : powers) {
    raise(power, exponent - std::exchange(reached, exponent));
    for (const size_t cell : some) cells.multiply(cell, power[0]);
  }
}

LaneMatrix IntegerForm::image(Primes& primes) const {
  LaneMatrix cells = LaneMatrix::of(primes, numerators_);
  if (denominators_.size() > 0) {
    const LaneMatrix inverses = LaneMatrix::of(primes, denominators_);
    inverses.invert_entries();
    primes.multiply(cells.across(0, 0), inverses.across(0, 0), cells.across(0, 0), inverses.size());
  }
  apply_powers(cells, 10, tens_);
  apply_powers(cells, 2, twos_);
  cells.rows = lines.rows.size();
  cells.columns = lines.columns.size() * parts_;
  LaneMatrix m = std::move(cells).joined_parts();
  if (line_integers_.size() == 0) return m;
  const LaneMatrix factors = LaneMatrix::of(primes, line_integers_);
  for (size_t i = 0; i < m.rows; ++i) {
    if (lines.rows[i].has_integer())
      primes.multiply(m.across(i, 0), factors.only(i), m.across(i, 0), m.columns);
  }
  for (size_t j = 0; j < m.columns; ++j) {
    if (lines.columns[j].has_integer())
      primes.multiply(m.down(0, j), factors.only(m.rows + j), m.down(0, j), m.rows);
  }
  return m;
}

double IntegerForm::terms() const {
  const size_t limbs =
      numerators_.limb_count() + denominators_.limb_count() + line_integers_.limb_count();
  return static_cast<double>(limbs + 60 * (tens_.size() + twos_.size())) / 2 +
         tuning::lane_entry_terms *
             static_cast<double>(entries() + denominators_.size() + 8 * lines.rows.size()) / 2;
}

double IntegerForm::minor_bits(size_t order) const {
  // A minor with a column b is at most ‖b‖₁ times the largest of one order less.
  const std::span<const Bound> columns = column_squares_;
  double bits =
      std::min(longest_lines(row_squares_, order), longest_lines(columns.first(leading_), order));
  if (columns.size() > leading_)
    bits +=
        longest_lines(columns.subspan(leading_), 1) + std::log2(static_cast<double>(order + 1)) / 2;
  return bits + 2;
}

Divisor::Divisor(std::span<const mpz_class> parts)
    : parts_(parts),
      real_(parts.size() == 1 || sgn(parts[1]) == 0),
      size_(real_ ? mpz_class(abs(parts[0])) : parts[0] * parts[0] + parts[1] * parts[1]) {
  if (size_ == 1) size_ = 0;
}

Exact Divisor::quotient(std::span<mpz_class> numerator, size_t part) const {
  Exact x;
  if (real_) {
    x.numerator.swap(numerator[part]);
    if (sgn(parts_[0]) < 0) mpz_neg(x.numerator.get_mpz_t(), x.numerator.get_mpz_t());
  } else if (part == 0) {
    x.numerator = numerator[0] * parts_[0] + numerator[1] * parts_[1];
  } else {
    x.numerator = numerator[1] * parts_[0] - numerator[0] * parts_[1];
  }
  if (!x.zero()) x.denominator = size_;
  return x;
}

}  // namespace sunzi::detail
