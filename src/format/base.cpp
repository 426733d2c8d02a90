#include "format/base.hpp"

#include <algorithm>
#include <utility>

#include "format/modular.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

mpz_class product_of(const std::vector<int>& factors) {
  mpz_class product = 1;
  for (const int factor : factors) product *= factor;
  return product;
}

int remainder(const mpz_class& x, int m) {
  return static_cast<int>(mpz_fdiv_ui(x.get_mpz_t(), static_cast<unsigned long>(m)));
}

/// The limbs of x/divisor, in [−limb/2, limb/2), one group every `stride` places. In: the limbs of
/// x in [0, limb), and a divisor of x.
template <std::int64_t Limb>
void write_quotient(std::vector<std::int64_t> x, int divisor, size_t stride, double* out) {
  std::int64_t rest = 0;
  const auto size = static_cast<double>(std::abs(divisor));
  for (size_t l = x.size(); l-- > 0;) {
    rest = rest * Limb + x[l];  // below 2^47, so the division of doubles truncates rightly
    x[l] = static_cast<std::int64_t>(static_cast<double>(rest) / size);
    rest -= x[l] * std::abs(divisor);
  }
  std::int64_t carry = 0;
  for (size_t l = 0; l < x.size(); ++l) {
    const std::int64_t limb = x[l] + carry;
    carry = 2 * limb >= Limb ? 1 : 0;
    out[l / limb_group * stride + l % limb_group] =
        static_cast<double>(divisor < 0 ? carry * Limb - limb : limb - carry * Limb);
  }
}

template <std::int64_t Limb>
std::vector<double> cofactor_table(const std::vector<int>& moduli, mpz_class range, size_t words) {
  std::vector<std::int64_t> limbs(words * limb_group);
  for (std::int64_t& limb : limbs)
    limb = static_cast<std::int64_t>(mpz_fdiv_q_ui(range.get_mpz_t(), range.get_mpz_t(), Limb));
  const size_t stride = (moduli.size() + 1) * limb_group;
  std::vector<double> table(words * stride);
  for (size_t i = 0; i <= moduli.size(); ++i)
    write_quotient<Limb>(limbs, i < moduli.size() ? moduli[i] : -1, stride, &table[i * limb_group]);
  return table;
}

}  // namespace

BasePtr Base::of(const std::vector<int>& moduli) {
  static Cache<std::vector<int>, Base> cache;
  return cache.get(moduli, [&] { return std::make_shared<Base>(moduli); });
}

Base::Base(std::vector<int> moduli)
    : list_(std::move(moduli)),
      tables_(list_),
      range_(product_of(list_)),
      bits_(log2_of(range_)),
      zero_(size()),
      one_(constant(1)),
      lowest_(constant(-(range_ / 2))),
      weights_(size()) {
  for (size_t i = 0; i < size(); ++i) {
    const int m = list_[i];
    budgets_.push_back(product_budget(m, m / 2));
    weights_[i] = centred(inverse_modulo(remainder(range_, m * m) / m, m), m);
  }
}

bool Base::holds(const mpz_class& x) const {
  if (holds(static_cast<double>(mpz_sizeinbase(x.get_mpz_t(), 2)))) return true;
  return 2 * x >= -range_ && 2 * x < range_;
}

Constant Base::constant(const mpz_class& x) const {
  Constant digits(size());
  for (size_t i = 0; i < size(); ++i) digits[i] = centred(remainder(x, list_[i]), list_[i]);
  return digits;
}

Constant Base::power_of_two(size_t exponent) const {
  const auto& squares = squares_.get([this] {
    std::vector<Constant> all(17, constant(2));
    for (size_t k = 1; k < all.size(); ++k) {
      kernels().multiply(moduli(), all[k - 1], all[k - 1], all[k].planes());
    }
    return all;
  });
  Constant power = one_;
  for (size_t k = 0; exponent >> k != 0; ++k) {
    if ((exponent >> k) % 2 != 0)
      kernels().multiply(moduli(), power, squares.at(k), power.planes());
  }
  return power;
}

const MixedRadixTables& Base::mixed_radix() const {
  return mixed_radix_.get([this] {
    const size_t p = size();
    std::vector<Digit> inverses(p * p + max_lanes);
    for (size_t j = 1; j < p; ++j) {
      // One inversion serves the whole column: mᵢ⁻¹ = (wⱼ/mᵢ)·wⱼ⁻¹.
      const auto cofactors = cofactors_modulo(std::span(list_).first(j), list_[j]);
      const std::int64_t inverse = inverse_modulo(cofactors[j], list_[j]);
      for (size_t i = 0; i < j; ++i)
        inverses[i * p + j] = centred(cofactors[i] * inverse, list_[j]);
    }
    mpz_class offset;
    for (size_t i = p; i-- > 0;) offset = offset * list_[i] + list_[i] / 2;
    Constant first_negative(p);
    mpz_class rest = (range_ + 1) / 2;
    for (size_t i = 0; i < p; ++i) {
      first_negative[i] = static_cast<Digit>(remainder(rest, list_[i]) - list_[i] / 2);
      rest /= list_[i];
    }
    return MixedRadixTables{std::move(inverses), constant(offset), std::move(first_negative)};
  });
}

size_t Base::words(Radix radix) const {
  return static_cast<size_t>((bits_ + 2) / place_bits(radix)) / word_places(radix) + 1;
}

const Table& Base::limb_powers(Radix radix) const {
  return limb_powers_[static_cast<size_t>(radix)].get([&] {
    return Table(moduli(), 4 * words(radix), 1 << 15, [&](size_t i, Digit* row) {
      const int m = list_[i];
      const int half = remainder(radix == Radix::two ? 1L << limb_bits : decimal_limb, m);
      const int word = half * half % m;
      int word_power = 1;
      for (size_t w = words(radix); w > 0; --w, word_power = word_power * word % m) {
        for (int l = 0, power = word_power; l < 4; ++l, power = (power << 16) % m)
          *row++ = static_cast<Digit>(2 * power >= m ? power - m : power);
      }
    });
  });
}

const std::vector<double>& Base::cofactor_limbs(Radix radix) const {
  return cofactor_limbs_[static_cast<size_t>(radix)].get([&] {
    return radix == Radix::two ? cofactor_table<1L << limb_bits>(list_, range_, words(radix))
                               : cofactor_table<decimal_limb>(list_, range_, words(radix));
  });
}

std::shared_ptr<const Extension> Extension::of(const BasePtr& from, const BasePtr& to) {
  // An extension keeps its bases alive, so their addresses identify it.
  static Cache<std::pair<const Base*, const Base*>, Extension> cache;
  return cache.get({from.get(), to.get()}, [&] { return std::make_shared<Extension>(from, to); });
}

Extension::Extension(BasePtr source, BasePtr target)
    : from(std::move(source)),
      to(std::move(target)),
      table(
          to->moduli(), from->size() + 1,
          std::max(*std::ranges::max_element(from->list()), static_cast<int>(from->size())) / 2 + 1,
          [this](size_t j, Digit* row) {
            const int m = to->list()[j];
            auto cofactors = cofactors_modulo(from->list(), m);
            cofactors.back() = (m - cofactors.back()) % m;
            for (const int c : cofactors) *row++ = static_cast<Digit>(2 * c >= m ? c - m : c);
          }) {}

}  // namespace sunzi::detail
