#include "modular/reduction.hpp"

#include "product/exacts_product.hpp"
#include "proof/grid.hpp"

namespace sunzi::detail {

using std::size_t;

double elimination_terms(size_t rows, size_t columns, size_t pivots) {
  const auto m = static_cast<double>(rows);
  const auto n = static_cast<double>(columns);
  const auto r = static_cast<double>(pivots);
  return r * (m * n - (m + n) * r / 2 + r * r / 3) + tuning::lane_entry_terms * m * n / 2;
}

double exact_work(size_t order, size_t sides, size_t parts, double bits, size_t values) {
  const auto n = static_cast<double>(order);
  const double all_bits = n * (bits + std::log2(n + 1) / 2) + bits;
  const double entries = n * static_cast<double>(order + sides);
  const double terms =
      elimination_terms(order, order + 2 * sides, order) +
      entries * static_cast<double>(parts) * (bits / 26 + tuning::lane_entry_terms / 2) +
      4 * tuning::lane_entry_terms * n;
  return terms * PrimeStream(parts).term_work(all_bits) +
         static_cast<double>((values + 1) * parts * parts) * joining_work(all_bits);
}

Reduction::Reduction(Exacts a, Exacts b)
    : a_(std::move(a)),
      b_(std::move(b)),
      form_(a_, b_),
      images_(form_.parts(), form_.entries(),
              form_.terms() + elimination_terms(a_.rows(), a_.columns() + 2 * b_.columns(),
                                                std::min(a_.rows(), a_.columns())),
              [this](Primes& primes) {
                const Echelon echelon(form_.image(primes), a_.columns());
                const Pivots& found = echelon.pivots();
                LaneMatrix values =
                    echelon.combinations(indices(a_.columns() + b_.columns(), found.columns));
                values.set(values.size() - 1, found.rank() == 0
                                                  ? LaneMatrix::of(primes, 1)[0]
                                                  : echelon.leading_minors()[found.rank() - 1]);
                return Image{found, std::move(values)};
              }),
      full_bound_(form_.minor_bits(a_.rows() + 1)) {
  const bool at_once =
      b_.columns() > 0 && images_.work_until(full_bound_) < tuning::least_guessing_work;
  images_.extend(at_once ? full_bound_ : 1);
}

bool Reduction::advance(double work) {
  while (!confirmed_ && images_.bits() < bound() && pivots().rank() < form_.lines.columns.size()) {
    // Guessing takes quadratic time, and a fraction shows only at twice its bits.
    const double bits = images_.bits();
    const double left = images_.work_until(bound());
    const bool worth = left > tuning::least_guessing_work && 2 * bits * bits < left;
    if (worth && (bits > 1.4 * guessed_at_ || bits < guessed_at_)) {
      guessed_at_ = bits;
      if (auto x = guess(); x && confirms(*x)) confirmed_ = std::move(x);
      continue;
    }
    if (work <= 0) return false;
    work = images_.extend(worth && 3 * bits < 2 * bound() ? 1.5 * bits : bound(), work);
  }
  return true;
}

std::optional<Exacts> Reduction::guess() const {
  const Indices columns = others();
  const size_t count = pivots().rank() * columns.size();
  const size_t parts = form_.parts();
  const mpz_class& range = images_.remainders().range();
  std::array<std::vector<Exact>, 2> found;
  mpz_class denominator = 1;
  for (size_t first = 0; first < count; first += first / 2 + 1) {  // most guesses fail at once
    std::vector<mpz_class> values =
        images_.integers(index_range(first, std::min(count, first + first / 2 + 1)));
    for (size_t k = 0; k < values.size(); ++k) {
      mpz_class& x = values[k];
      const auto scale = [&](const mpz_class& factor) {
        x = x * factor % range;
        if (2 * abs(x) > range) x -= sgn(x) * range;
      };
      if (denominator != 1) scale(denominator);
      if (bit_length(x) + 24 >= bit_length(range)) {
        const auto more = guess_denominator(x, range);
        if (!more || bit_length(denominator *= *more) + 24 >= bit_length(range))
          return std::nullopt;
        scale(*more);
      }
      const size_t e = first + k / parts;
      Exact& value = found[k % parts].emplace_back();
      value.numerator.swap(x);
      if (denominator != 1 && !value.zero()) value.denominator = denominator;
      rescale(value, form_.lines.columns[pivots().columns[e / columns.size()]],
              form_.lines.columns[columns[e % columns.size()]]);
    }
  }
  return Exacts::of_parts(parts, [&](size_t p) {
    return matrix_of(pivots().rank(), columns.size(), std::move(found[p]));
  });
}

bool Reduction::confirms(const Exacts& x) const {
  if (b_.columns() > 0) return pivots().rank() == a_.rows() && a_ * x == b_;
  const Indices rows = indices(a_.rows());
  return submatrix(a_, rows, pivots().columns) * x == submatrix(a_, rows, others());
}

Bound Reduction::least(size_t row, size_t column) const {
  // By Cramer's rule it is an integer over the determinant, or over its squared size.
  const Multiplier& up = form_.lines.columns[row];
  const Multiplier& down = form_.lines.columns[a_.columns() + column];
  const double own = Multiplier{0, up.tens - down.tens, up.twos - down.twos}.bits() -
                     Multiplier{down.integer}.bits();
  const double bits =
      own - std::abs(own) * 1e-9 - full_bound_ * static_cast<double>(form_.parts()) - 2;
  return bits < -1e15 ? Bound() : Bound::power(static_cast<long>(std::min(bits, 1e15)));
}

void Reduction::values(const Indices& entries,
                       const std::function<void(size_t, size_t, Exact)>& take) const {
  const size_t parts = form_.parts();
  if (confirmed_) {
    for (size_t k = 0; k < entries.size() * parts; ++k)
      take(k / parts, k % parts,
           unpacked(entries_of(confirmed_->part(k % parts))[entries[k / parts]]));
    return;
  }
  const Indices columns = others();
  const size_t determinant = pivots().rank() * columns.size();
  Indices wanted = entries;
  Indices factors(entries.size(), determinant);
  wanted.push_back(determinant);
  factors.push_back(Images::no_factor);
  std::vector<mpz_class> integers = images_.integers(wanted, factors);
  const Divisor divisor{std::span(integers).last(parts)};
  for (size_t k = 0; k < entries.size(); ++k) {
    for (size_t p = 0; p < parts; ++p) {
      Exact x = divisor.quotient(std::span(integers).subspan(k * parts, parts), p);
      rescale(x, form_.lines.columns[pivots().columns[entries[k] / columns.size()]],
              form_.lines.columns[columns[entries[k] % columns.size()]]);
      take(k, p, std::move(x));
    }
  }
}

Exacts Reduction::combinations() const {
  if (confirmed_) return *confirmed_;
  const size_t count = others().size();
  std::array<std::vector<Exact>, 2> found;
  values(index_range(0, pivots().rank() * count),
         [&](size_t, size_t p, Exact x) { found[p].push_back(std::move(x)); });
  return Exacts::of_parts(form_.parts(), [&](size_t p) {
    return matrix_of(pivots().rank(), count, std::move(found[p]));
  });
}

}  // namespace sunzi::detail
