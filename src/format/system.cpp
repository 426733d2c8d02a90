#include "format/system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "format/modular.hpp"

namespace sunzi::detail {

System::System(std::string name, const std::vector<int>& moduli, std::size_t fraction_digits)
    : name_(std::move(name)), all_(Base::of(moduli)) {
  const auto split = moduli.begin() + static_cast<std::ptrdiff_t>(fraction_digits);
  fraction_ = Base::of({moduli.begin(), split});
  whole_ = Base::of({split, moduli.end()});
}

const Normaliser& System::normaliser() const {
  return normaliser_.get([this] {
    mpz_class inverse;
    mpz_invert(inverse.get_mpz_t(), fraction_->range().get_mpz_t(), whole_->range().get_mpz_t());
    const auto even = std::ranges::find_if(all_->list(), [](int m) { return m % 2 == 0; });
    return Normaliser{
        {fraction_, whole_},       {whole_, fraction_},
        whole_->constant(inverse), fraction_->constant(whole_->range()),
        all_->constant(-1),        static_cast<std::size_t>(even - all_->list().begin())};
  });
}

const std::vector<int>& System::spare_primes() const {
  return spare_primes_.get([this] {
    std::vector<int> primes;
    for (const int prime : small_primes()) {
      if (mpz_divisible_ui_p(all_->range().get_mpz_t(), static_cast<unsigned long>(prime)) == 0) {
        primes.push_back(prime);
      }
    }
    std::reverse(primes.begin(), std::ranges::lower_bound(primes, fast_modulus_limit));
    return primes;
  });
}

std::vector<int> System::spare_moduli(double bits) const {
  std::vector<int> moduli;
  for (const int prime : spare_primes()) {
    moduli.push_back(prime);
    bits -= std::log2(prime) - bits_slack;
    if (bits < 0) return moduli;
  }
  return {};
}

}  // namespace sunzi::detail
