#include "proof/enclosure.hpp"

#include <fmt/core.h>

#include <cmath>

#include "convert/decimal.hpp"
#include "format/modular.hpp"
#include "functions/tools.hpp"
#include "sunzi/error.hpp"
#include "support/parallel.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

const double digit_bits = std::log2(10.0);

/// Results are rounded to about this many more digits, and their error is below half a
/// unit of them. That recovers short decimals exactly, so an exact tie is printed as one.
constexpr double guard_digits = 5;

/// ⌊log₂|x|⌋
double floor_bits(const mpz_class& x) {
  return sgn(x) == 0 ? zero_bound : static_cast<double>(mpz_sizeinbase(x.get_mpz_t(), 2) - 1);
}

bool visible(double size, double error) { return size > error + 1; }

std::vector<double> column_bits(const Enclosure& x) {
  std::vector<double> bits;
  for (size_t j = 0; j < x.units.size(); ++j) {
    bits.push_back(static_cast<double>(x.column_twos[j]) +
                   static_cast<double>(x.units[j].exponent) * digit_bits -
                   log2_of(x.units[j].denominator));
  }
  return bits;
}

/// value·2^twos·unit, to about that many digits.
Exact to_decimal(const mpz_class& value, long twos, const Unit& unit, double digits) {
  const double size =
      (floor_bits(value) + static_cast<double>(twos) - floor_bits(unit.denominator) - 1) /
      digit_bits;
  if (std::abs(size + static_cast<double>(unit.exponent)) > 100.0 * max_exponent) {
    throw Overflow(
        fmt::format("overflow: an entry's decimal exponent is beyond ±{}", 100 * max_exponent));
  }
  const auto tens = static_cast<long>(digits - 1 - std::floor(size));
  Exact x{{}, {}, unit.exponent - tens};
  x.numerator = tens > 0 ? mpz_class(value * power_of_ten(static_cast<size_t>(tens))) : value;
  if (tens >= 0 && twos < 0 && unit.denominator == 1) {  // the usual case needs no division
    x.numerator >>= static_cast<mp_bitcnt_t>(-twos - 1);
    ++x.numerator >>= 1;
    return x;
  }
  mpz_class divisor = unit.denominator * power_of_ten(static_cast<size_t>(std::max(-tens, 0L)));
  (twos > 0 ? x.numerator : divisor) <<= static_cast<mp_bitcnt_t>(std::abs(twos));
  x.numerator = rounded_quotient(x.numerator, divisor);
  return x;
}

}  // namespace

double product_work(size_t order, double bits) {
  const auto n = static_cast<double>(order);
  const double digits = bits / 7;
  return digits * (n * n * (n + digits / 2) + 50 * digits);
}

void throw_precision_limit() {
  throw std::length_error(fmt::format(
      "this needs more than the {} bits (about 7,000 digits) of working precision that the widest "
      "format has; ask for fewer digits, or scale the matrix",
      most_precision));
}

Enclosure::Enclosure(IntegerMatrix values, const System& system, long twos, double error_bits)
    : middle(std::move(values)),
      error(error_bits + system.fraction()->bits() + bits_slack),
      row_twos(middle.rows),
      column_twos(middle.columns, twos),
      units(middle.columns, Unit{system.fraction()->range(), 0}) {}

Digits::Digits(size_t digits, Report* report, std::function<Zeros()> zeros)
    : digits_(digits),
      bits_((static_cast<double>(digits) + guard_digits + 1) * digit_bits + 1),
      report_(report),
      find_zeros_(std::move(zeros)) {
  if (digits == 0 || digits > 100'000)
    throw std::invalid_argument("digits must be from 1 to 100,000");
  this->report() = {};
}

void Digits::note_format(const System& system) {
  report().format = fmt::format("{} moduli with {:.0f} bits, {:.0f} of them fractional",
                                system.digits(), system.all()->bits(), system.fraction()->bits());
}

double Digits::shortfall(const Enclosure& x, double precision, double affordable) {
  unproven_ = 0;
  doubts_ = false;
  if (x.error == zero_bound) return 0;
  const size_t columns = x.middle.columns;
  const std::vector<double> units = column_bits(x);
  const auto unit = [&](size_t e) {
    return static_cast<double>(x.row_twos[e / columns]) + units[e % columns];
  };
  double more = 0;
  double largest = zero_bound;
  Indices unseen;
  for (size_t e = 0; e < x.middle.entries.size(); ++e) {
    const double size = floor_bits(x.middle.entries[e]);
    if (!visible(size, x.error)) {
      unseen.push_back(e);
      continue;
    }
    more = std::max(more, bits_ - size + x.error);
    largest = std::max(largest, size - 1 + unit(e));
  }
  if (!unseen.empty() && !zeros_) zeros_ = find_zeros_();
  for (const size_t e : unseen) {
    const double most = x.error + 3 + unit(e);
    const double least = zeros_->least ? zeros_->least(e / columns, e % columns) : zero_bound;
    if (zeros_->known[e] == Known::zero || most < least) continue;
    doubts_ = doubts_ || zeros_->known[e] == Known::nothing;
    const double to_prove = most - least + 1;
    const bool fair = precision + (zeros_->least ? to_prove : precision) <= affordable;
    if (zeros_->known[e] == Known::nonzero || fair || largest == zero_bound) {
      more = std::max(more, std::min(to_prove, precision));
    } else {
      more = std::max(more, most - largest + 2 * static_cast<double>(digits_) * digit_bits);
      ++unproven_;
    }
  }
  return more;
}

RationalMatrix Digits::finish(const Enclosure& x) {
  RationalMatrix result(x.middle.rows, x.middle.columns);
  std::vector<double> worst(result.rows(), zero_bound);
  parallel_for(result.rows(), tuning::gmp_entry_work * static_cast<double>(x.middle.entries.size()),
               [&](size_t i) {
                 Store& store = *Access::store(result);
                 Packer packer(store.arena);
                 for (size_t j = 0; j < result.columns(); ++j) {
                   const double size = floor_bits(x.middle(i, j));
                   if (!visible(size, x.error)) continue;
                   worst[i] = std::max(worst[i], (x.error - size) / digit_bits);
                   store.entries()[i * result.columns() + j] = packer.pack(
                       to_decimal(x.middle(i, j), x.row_twos[i] + x.column_twos[j], x.units[j],
                                  static_cast<double>(digits_) + guard_digits - 1));
                 }
               });
  for (const double error : worst) report().error = std::max(report().error, error);
  report().unproven_zeros += unproven_;
  return result;
}

RationalMatrix Digits::by_raising_precision(
    double first, const std::function<double(double)>& work,
    const std::function<std::optional<Enclosure>(double)>& attempt) {
  if (bits_ > most_precision) throw_precision_limit();
  double affordable = most_precision;
  while (affordable > 64 && work(affordable) > fair_work) affordable *= 0.8;
  for (double bits = std::min(first, most_precision);;) {
    const std::optional<Enclosure> x = attempt(bits);
    const double more = x ? shortfall(*x, bits, affordable) : bits;
    if (more <= 0) return finish(*x);
    if (bits >= most_precision) throw_precision_limit();
    bits = std::min(bits + more + bits / 16 + 16, most_precision);
  }
}

}  // namespace sunzi::detail
