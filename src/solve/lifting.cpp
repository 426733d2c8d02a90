#include "solve/lifting.hpp"

#include <cmath>

#include "format/modular.hpp"
#include "functions/tools.hpp"
#include "product/integer_product.hpp"
#include "support/memory.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

mpz_class power_of_two(long exponent) { return mpz_class(1) << static_cast<mp_bitcnt_t>(exponent); }

/// The first denominator q of a convergent of top/2^bits that puts q·top within q·2^error of a
/// multiple of 2^bits. Nothing if q is too large for that to mean anything.
std::optional<mpz_class> denominator_of(const mpz_class& top, long bits, double error) {
  mpz_class previous = power_of_two(bits);
  mpz_class rest;
  mpz_fdiv_r_2exp(rest.get_mpz_t(), top.get_mpz_t(), static_cast<mp_bitcnt_t>(bits));
  mpz_class previous_q = 0;
  mpz_class q = 1;
  mpz_class quotient;
  while (2 * log2_of(q) + error + 8 < static_cast<double>(bits)) {
    if (log2_of(rest) <= log2_of(q) + error + 1e-6) return q;
    mpz_fdiv_qr(quotient.get_mpz_t(), previous.get_mpz_t(), previous.get_mpz_t(), rest.get_mpz_t());
    previous_q += quotient * q;
    previous.swap(rest);
    previous_q.swap(q);
  }
  return std::nullopt;
}

}  // namespace

void Lifting::scale_right_side(const RationalMatrix& b) {
  const RationalMatrix rows = packed_in_threads(  // in the units of A's rows
      b.rows(), b.columns(), tuning::gmp_entry_work, [&](size_t e, Packer& packer) {
        const Unit& unit = a_.scaled.units[e / b.columns()];
        Exact x = unpacked(entries_of(b)[e]);
        if (x.zero()) return Packed{};
        x.exponent -= unit.exponent;
        if (x.denominator == unit.denominator) {
          x.denominator = 0;
        } else {
          x.numerator *= unit.denominator;
        }
        return packer.pack(std::move(x));
      });
  Scaled scaled = scale_to_integers(rows, Along::columns);
  b_ = std::move(scaled.integers);
  x_.units = std::move(scaled.units);

  // Every column is shifted to one width, which is A's unless some column is wider.
  b_shifts_.assign(b_.columns, 0);
  for (size_t e = 0; e < b_.entries.size(); ++e) {
    long& length = b_shifts_[e % b_.columns];
    if (sgn(b_.entries[e]) != 0)
      length = std::max(
          length, static_cast<long>(bit_length(b_.entries[e])) + a_.row_shifts[e / b_.columns]);
  }
  width_ = std::max(a_.bits, std::ranges::max(b_shifts_));
  for (long& shift : b_shifts_) shift = width_ - shift;
  for (size_t e = 0; e < b_.entries.size(); ++e) {
    if (sgn(b_.entries[e]) != 0)
      b_.entries[e] <<=
          static_cast<mp_bitcnt_t>(a_.row_shifts[e / b_.columns] + b_shifts_[e % b_.columns]);
  }
  x_.row_twos = a_.column_shifts;
  for (size_t j = 0; j < b_.columns; ++j) x_.column_twos[j] = width_ - a_.bits - b_shifts_[j];
}

Lifting::Lifting(const Balanced& a, Inverse inverse, const RationalMatrix& b, double expected_bits)
    : a_(a), b_(0, 0), norm_(std::max(inverse.norm, 0.0)), x_(b.rows(), b.columns()) {
  scale_right_side(b);
  const size_t order = a.order();
  const auto n = static_cast<double>(order);
  const double n_bits = std::log2(n) + 2;

  // Refining the inverse to s bits costs about 16·s·n³, and makes each step, of about 2·width·n²·k,
  // gain s bits. The total is least at this s, which is then rounded so that no step is wasted.
  const double bits = expected_bits + norm_ + n_bits;
  const double best = std::sqrt(bits * (static_cast<double>(width_) + norm_ + 100) *
                                (static_cast<double>(b.columns()) + 4) / (8 * n));
  const double goal = std::ceil(bits / std::max(2.0, std::round(bits / std::min(best, 3000.0))));
  if (goal > -1.5 * inverse.defect) refine(a, inverse, goal + 1);
  step_bits_ = static_cast<size_t>(std::min(-inverse.defect - 1, std::max(goal, 64.0)));

  // The residual stays below 4·n·2^width, and a step's part of the solution below 2^part.
  const double part = static_cast<double>(step_bits_) + norm_ + n_bits;
  const double fraction = static_cast<double>(width_) + n_bits + 4;
  const SystemPtr system = working_system(part + n_bits + 2 - fraction, fraction);
  require_memory(n * (2 * n + 4 * static_cast<double>(b.columns())) *
                     static_cast<double>(system->digits() * sizeof(Digit)),
                 "solving");

  const Stage stage("converting to residues");
  a_dense_ = {forward_integers(system, order * order,
                               [&](size_t e, mpz_class& spare) -> const mpz_class& {
                                 return a.shifted(e, width_ - a.bits, spare);
                               }),
              order, order};
  residual_ = {
      forward_integers(system, b_.entries.size(),
                       [&](size_t e, mpz_class&) -> const mpz_class& { return b_.entries[e]; }),
      order, b_.columns};
  r_ = std::move(inverse.r);
  to_step_ = forward_integer(
      system, -((scale_of(system) << step_bits_) >> static_cast<mp_bitcnt_t>(width_)));
  update_error();
}

void Lifting::update_error() {
  // Â·X = B̂ holds exactly for X = middle + Â⁻¹·residual/2^width, in units of the last step.
  x_.error = norm_ + measure(residual_.entries) - static_cast<double>(width_) + bits_slack;
}

void Lifting::step() {
  const SystemPtr& system = a_dense_.system();
  // The part is R times the residual's leading bits, in R's narrower format. Both are negated.
  const Dense leading{recast(multiply_fractions(residual_.entries, to_step_), r_.system()),
                      residual_.rows, residual_.columns};
  const Dense part = r_ * leading;
  const Residues change =
      product_sums(a_dense_, {recast(part.entries, system), part.rows, part.columns}).entries;
  const double bound =
      sum_bound(residual_.entries.bound() + static_cast<double>(step_bits_), change.bound());
  const Residues shift = forward_integer(system, power_of_two(static_cast<long>(step_bits_)));
  residual_.entries = system->all()->holds(bound) ? proven_multiply_add(residual_.entries, shift,
                                                                        change, bound + bits_slack)
                                                  : residual_.entries * shift + change;
  const size_t words = 4 * step_bits_ / 64;
  reverse_integers(part.entries, [&](size_t e, mpz_class& value) {
    mpz_class& sum = x_.middle.entries[e];
    if (steps_ == 0) mpz_realloc2(sum.get_mpz_t(), 64 * (words + 2));
    sum <<= step_bits_;
    sum -= value;
  });
  for (long& twos : x_.column_twos) twos -= static_cast<long>(step_bits_);
  ++steps_;
  update_error();
}

void Lifting::advance(double bits) {
  const auto count = static_cast<size_t>(std::ceil(bits / static_cast<double>(step_bits_)));
  require_memory(static_cast<double>(b_.entries.size()) * (precision() + bits) / 4, "the solution");
  for (size_t i = 0; i < count && x_.error != zero_bound; ++i) {
    report_progress("solving", static_cast<double>(i) / static_cast<double>(count));
    step();
  }
}

double Lifting::affordable() const {
  const auto n = static_cast<double>(a_.order());
  const auto k = static_cast<double>(b_.columns);
  const double step = 2 * static_cast<double>(system().digits()) * n * n * (k + 3) +
                      (n * k + 100) * 2 * tuning::gmp_entry_work;
  return fair_work / step * static_cast<double>(step_bits_);
}

std::function<double(size_t, size_t)> Lifting::least() const {
  std::vector<double> units;
  const double determinant = a_.hadamard_bits();
  for (const Unit& unit : x_.units)
    units.push_back(bits_of(Exact{1, unit.denominator, unit.exponent}) - determinant - 1);
  return [units](size_t /*i*/, size_t j) { return units[j]; };
}

std::optional<RationalMatrix> Lifting::reconstruct() const {
  const auto bits = static_cast<long>(steps_ * step_bits_);
  mpz_class denominator = x_.error == zero_bound ? power_of_two(bits) : 1;
  for (size_t e = 0; e < x_.middle.entries.size() && x_.error != zero_bound; ++e) {
    const auto more =
        denominator_of(x_.middle.entries[e] * denominator, bits, x_.error + log2_of(denominator));
    if (!more) return std::nullopt;
    denominator *= *more;
  }
  IntegerMatrix numerators(b_.rows, b_.columns);
  for (size_t e = 0; e < numerators.entries.size(); ++e) {
    numerators.entries[e] =
        rounded_quotient(x_.middle.entries[e] * denominator, power_of_two(bits));
  }
  IntegerMatrix a(b_.rows, b_.rows);
  for (size_t e = 0; e < a.entries.size(); ++e)
    a.entries[e] = a_.shifted(e, width_ - a_.bits, a.entries[e]);
  if (!std::ranges::equal(
          integer_product(a, numerators).entries, b_.entries,
          [&](const mpz_class& found, const mpz_class& b) { return found == b * denominator; })) {
    return std::nullopt;
  }

  RationalMatrix x(b_.rows, b_.columns);
  for (size_t i = 0; i < x.rows(); ++i) {
    for (size_t j = 0; j < x.columns(); ++j) {
      if (sgn(numerators(i, j)) == 0) continue;
      const long twos = x_.row_twos[i] + x_.column_twos[j] + bits;
      set_entry(x, i, j,
                Exact{numerators(i, j) * power_of_two(std::max(twos, 0L)),
                      denominator * x_.units[j].denominator * power_of_two(std::max(-twos, 0L)),
                      x_.units[j].exponent});
    }
  }
  return x;
}

}  // namespace sunzi::detail
