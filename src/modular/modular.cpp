#include "modular/modular.hpp"

#include "format/modular.hpp"
#include "kernels/kernels.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

int power_modulo(int base, long exponent, int prime) {
  int value = 1;
  for (long n = (exponent % (prime - 1) + prime - 1) % (prime - 1); n > 0;
       n /= 2, base = base * base % prime) {
    if (n % 2 != 0) value = value * base % prime;
  }
  return value;
}

/// In: a prime other than 2 and 5.
std::optional<Digit> digit_of(const Packed& x, int prime) {
  if (x.zero()) return 0;
  const auto remainder = [&](const mpz_class& z) {
    return static_cast<int>(mpz_fdiv_ui(z.get_mpz_t(), static_cast<unsigned long>(prime)));
  };
  if (x.form() != general_form) {
    thread_local mpz_class mantissa;
    set_mantissa(mantissa, x);
    return centred(
        remainder(mantissa) * power_modulo(x.radix() == Radix::two ? 2 : 10, x.exponent, prime),
        prime);
  }
  const Exact& y = *x.general;
  const int denominator = y.has_denominator() ? remainder(y.denominator) : 1;
  if (denominator == 0) return std::nullopt;
  const int value = remainder(y.numerator) * inverse_modulo(denominator, prime) % prime;
  return centred(value * power_modulo(10, y.exponent, prime), prime);
}

}  // namespace

ModularMatrix::ModularMatrix(int prime, size_t rows, size_t columns)
    : base_(Base::of({prime})),
      rows_(rows),
      columns_(columns),
      stride_(array_stride(columns)),
      digits_(rows * stride_ + max_lanes) {}

std::optional<ModularMatrix> ModularMatrix::of(int prime, const RationalMatrix& a,
                                               const RationalMatrix& b) {
  ModularMatrix m(prime, a.rows(), a.columns() + b.columns());
  for (size_t i = 0; i < m.rows_; ++i) {
    for (size_t j = 0; j < m.columns_; ++j) {
      const auto digit =
          digit_of(j < a.columns() ? entry(a, i, j) : entry(b, i, j - a.columns()), prime);
      if (!digit) return std::nullopt;
      m.digits_[i * m.stride_ + j] = *digit;
    }
  }
  return m;
}

Pivots ModularMatrix::eliminate(size_t columns, bool fully) {
  const int prime = base_->list().front();
  Pivots pivots;
  std::vector<bool> used(rows_);
  for (size_t j = 0; j < columns && pivots.rows.size() < rows_; ++j) {
    report_progress("eliminating", static_cast<double>(j) / static_cast<double>(columns));
    size_t top = 0;
    while (top < rows_ && (used[top] || !nonzero(top, j))) ++top;
    if (top == rows_) continue;
    used[top] = true;
    pivots.rows.push_back(top);
    pivots.columns.push_back(j);
    const size_t first = j / max_lanes * max_lanes;
    const auto row = [&](size_t i) {
      return Planes(&digits_[i * stride_ + first], stride_, columns_ - first);
    };
    const std::int64_t inverse = inverse_modulo(digits_[top * stride_ + j], prime);
    for (size_t i = 0; i < rows_; ++i) {
      if (i == top || (used[i] && !fully) || !nonzero(i, j)) continue;
      const Digit factor = centred(-inverse * digits_[i * stride_ + j], prime);
      kernels().multiply_add(base_->moduli(), row(top), {&factor, 1, 1}, row(i), row(i));
    }
  }
  return pivots;
}

ModularMatrix ModularMatrix::operator*(const ModularMatrix& other) const {
  ModularMatrix c(base_->list().front(), rows_, rows_);
  for (size_t k = 0; k < rows_; k += max_inner) {
    kernels().product({base_->moduli(), &digits_[k], stride_, &other.digits_[k * stride_], stride_,
                       c.digits_.data(), stride_, rows_, std::min(max_inner, rows_ - k), rows_,
                       base_->budget(0), true});
  }
  return c;
}

void ModularMatrix::set_pattern(const std::function<bool(size_t, size_t)>& test) {
  for (size_t i = 0; i < rows_; ++i) {
    for (size_t j = 0; j < columns_; ++j) digits_[i * stride_ + j] = test(i, j) ? 1 : 0;
  }
}

}  // namespace sunzi::detail
