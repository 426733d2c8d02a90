#include "functions/series.hpp"

#include <cmath>
#include <tuple>

#include "format/modular.hpp"
#include "functions/divide.hpp"
#include "functions/root.hpp"
#include "functions/tools.hpp"

namespace sunzi::detail {

int Series::halvings_for(double bits) { return 2 + static_cast<int>(std::sqrt(bits) / 2); }

Residues Series::halved(const Residues& x, int times) const {
  return multiply_fractions(
      x, forward_integer(system_, scale_of(system_) >> static_cast<mp_bitcnt_t>(times)));
}

Residues Series::horner(const Residues& x, const std::vector<mpz_class>& coefficients) const {
  Residues sum = zeros(system_, x.count());
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) {
    sum = multiply_fractions(sum, x) + forward_integer(system_, *c);
  }
  return sum;
}

std::vector<mpz_class> Series::inverse_factorials(unsigned step) const {
  std::vector<mpz_class> coefficients;
  mpz_class c = scale_of(system_);
  for (unsigned k = 0; log2_of(c) + 1 > static_cast<double>(k) * halvings_; c /= ++k) {
    if (k % step == 0) coefficients.push_back(c);
  }
  return coefficients;
}

Residues Series::exp(const Residues& x, int size) const {
  Residues y = horner(halved(x, size + halvings_), inverse_factorials(1));
  for (int i = 0; i < size + halvings_; ++i) y = multiply_fractions(y, y);
  return y;
}

Residues Series::cos(const Residues& x) const {
  const Residues t = halved(x, 2 + halvings_);
  const Residues one = forward_integer(system_, scale_of(system_));
  Residues y = horner(-multiply_fractions(t, t), inverse_factorials(2));
  for (int i = 0; i < 2 + halvings_; ++i) y = multiply_fractions(y, y + y) - one;  // cos 2t
  return y;
}

Residues Series::arc(Residues x, int sign) const {
  // Halving the angle takes a root and a division, so it is done fewer times than elsewhere.
  const int halvings = 2 + halvings_ / 5;
  const Residues one = forward_integer(system_, scale_of(system_));
  const auto signed_square = [&] { return multiply_fractions(x, sign < 0 ? -x : x); };
  for (int i = 0; i < halvings; ++i)
    x = divide_fractions(x, one + fraction_root(one - signed_square()));

  std::vector<mpz_class> coefficients;  // of x + sign·x³/3 + x⁵/5 + …
  for (int k = 1; k * halvings < system_->fraction()->bits() + halvings; k += 2) {
    coefficients.emplace_back(scale_of(system_) / k);
  }
  return multiply_fractions(x, horner(signed_square(), coefficients)) *
         forward_integer(system_, mpz_class(1) << static_cast<mp_bitcnt_t>(halvings));
}

Residues Series::twice_arc(int denominator, int sign) const {
  static Cache<std::tuple<std::string, int, int>, Residues> cache;
  return *cache.get({system_->name(), halvings_, sign}, [&] {
    const Residues angle = arc(forward_integer(system_, scale_of(system_) / denominator), sign);
    return std::make_shared<Residues>(angle + angle);
  });
}

Residues Series::half_pi() const { return twice_arc(1, -1); }

Residues Series::log_two() const { return twice_arc(3, 1); }

}  // namespace sunzi::detail
