#include "format/working.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "format/spelling.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Lower bounds on log₂ of the product of the first 0, 1, 2, … preferred moduli.
const std::vector<double>& running_bits() {
  static const std::vector<double> bits = [] {
    std::vector<double> sums{0};
    for (const int m : preferred_moduli()) sums.push_back(sums.back() + std::log2(m) - bits_slack);
    return sums;
  }();
  return bits;
}

/// The fewest preferred moduli with more than these bits; one more than there are if none have.
size_t digits_for(double bits) {
  return static_cast<size_t>(std::ranges::upper_bound(running_bits(), bits) -
                             running_bits().begin());
}

/// Rounds up by 3% at most, so that nearby requests share their tables.
size_t coarse(size_t digits) { return round_up(digits, std::bit_floor(digits / 32 + 1)); }

}  // namespace

void throw_too_wide(double bits) {
  throw std::length_error(
      fmt::format("this needs a working range of {:.0f} bits, and the moduli give {:.0f}", bits,
                  running_bits().back()));
}

SystemPtr working_system(double whole_bits, double fraction_bits) {
  const std::vector<int>& moduli = preferred_moduli();
  const auto all_digits = [&](size_t f) {
    return digits_for(2 * running_bits()[std::min(f, moduli.size())] + whole_bits + 1.001);
  };
  whole_bits = std::max(whole_bits, 0.0);
  size_t f = digits_for(std::max(fraction_bits, 1.0));
  if (all_digits(coarse(f)) <= moduli.size()) f = coarse(f);
  if (all_digits(f) > moduli.size())
    throw_too_wide(whole_bits + 2 * (f > moduli.size() ? fraction_bits : running_bits()[f]) + 2);
  return working_system_of(std::min(coarse(all_digits(f)), moduli.size()), f);
}

SystemPtr working_system_of(size_t p, size_t f) {
  const std::vector<int>& moduli = preferred_moduli();
  static Cache<std::pair<size_t, size_t>, System> cache;
  return cache.get({p, f}, [&] {
    return std::make_shared<System>(fmt::format("working:{}/{}", p, f),
                                    std::vector(moduli.data(), moduli.data() + p), f);
  });
}

SystemPtr widened(const SystemPtr& system, double bound) {
  if (system->all()->holds(bound)) return system;
  const std::vector<int>& spare = system->spare_primes();
  const size_t least = system->spare_moduli(bound + 1.001 - system->all()->bits()).size();
  if (least == 0) throw_too_wide(bound);
  const size_t extra = std::min(coarse(system->digits() + least) - system->digits(), spare.size());

  static Cache<std::string, System> cache;
  const std::string name = fmt::format("{}+{}", system->name(), extra);
  return cache.get(name, [&] {
    std::vector<int> moduli = system->all()->list();
    moduli.insert(moduli.end(), spare.data(), spare.data() + extra);
    return std::make_shared<System>(name, moduli, system->fraction_digits());
  });
}

}  // namespace sunzi::detail
