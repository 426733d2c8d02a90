// The moduli that a spelling gives are permanent: they decide every rounded result.
#include "format/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "format/modular.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

constexpr size_t max_digits = 2048;
constexpr size_t max_digit_bits = 14;

/// 2^14, 5^6, 9·7·13·19 and 11·17·83: nearly as wide as the primes, and together a multiple of
/// 1000 and of every n ≤ 20.
constexpr std::array smooth_moduli{16384, 15625, 15561, 15521};

struct Choice {
  std::string name;
  std::vector<int> moduli;
  size_t fraction_digits;
};

[[noreturn]] void refuse(const std::string& reason) { throw std::invalid_argument(reason); }

size_t parse_count(string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error == std::errc::result_out_of_range) refuse(fmt::format("{:.20} is too large", text));
  if (error != std::errc() || end != text.end()) {
    refuse("expected bits:16.256, rez9, natural:8/18, powers:8/18 or moduli as in 7,9,11,13,16/2");
  }
  return value;
}

/// The primes that `bits:` formats use, ascending.
const std::vector<int>& fast_primes() {
  static const std::vector<int> primes = [] {
    std::vector<int> found;
    std::ranges::copy_if(small_primes(), std::back_inserter(found), [](int prime) {
      return prime < fast_modulus_limit &&
             std::ranges::none_of(smooth_moduli, [&](int m) { return m % prime == 0; });
    });
    return found;
  }();
  return primes;
}

Choice choose_bits(size_t whole_bits, size_t fraction_bits) {
  const auto too_wide = [] {
    refuse(fmt::format("too wide: the whole bits plus twice the fraction bits may be {} at most",
                       widest_integer_bits));
  };
  if (whole_bits + 2 * fraction_bits > widest_integer_bits) too_wide();
  Choice choice{fmt::format("bits:{}.{}", whole_bits, fraction_bits), {}, 0};
  std::vector<int> primes = fast_primes();
  const auto take = [&](std::vector<int>::iterator prime, mpz_class& range) {
    range *= choice.moduli.emplace_back(*prime);
    primes.erase(prime);
  };

  const mpz_class least = mpz_class(1) << fraction_bits;
  mpz_class fraction = 1;
  for (const int m : smooth_moduli) {
    if (fraction < least) fraction *= choice.moduli.emplace_back(m);
  }
  while (fraction * primes.back() < least) take(primes.end() - 1, fraction);
  if (fraction < least) {
    // The smallest last modulus that will do, because W must cover F as well.
    take(std::ranges::partition_point(primes, [&](int m) { return fraction * m < least; }),
         fraction);
  }
  choice.fraction_digits = choice.moduli.size();

  const mpz_class needed = fraction << (whole_bits + 1);
  mpz_class whole = 1;
  while (whole <= needed) {
    if (primes.empty()) too_wide();
    take(primes.end() - 1, whole);
  }
  return choice;
}

std::vector<int> prime_moduli(size_t digit_bits, bool raised) {
  if (digit_bits < 2 || digit_bits > max_digit_bits) {
    refuse(fmt::format("the digit width must be from 2 to {}", max_digit_bits));
  }
  const int limit = 1 << digit_bits;
  std::vector<int> moduli;
  for (const int prime : small_primes()) {
    if (prime >= limit) break;
    int m = prime;
    while (raised && m * prime <= limit) m *= prime;
    moduli.push_back(m);
  }
  return moduli;
}

std::vector<int> listed_moduli(string_view text) {
  std::vector<int> moduli;
  for (size_t start = 0; start <= text.size();) {
    const size_t end = std::min(text.find(',', start), text.size());
    const size_t value = parse_count(text.substr(start, end - start));
    if (value < 2 || value > max_modulus) {
      refuse(fmt::format("the modulus {} is not from 2 to {}", value, max_modulus));
    }
    const int m = static_cast<int>(value);
    for (const int earlier : moduli) {
      if (const int factor = std::gcd(earlier, m); factor != 1) {
        refuse(fmt::format("the moduli {} and {} share the factor {}; they must be coprime",
                           earlier, m, factor));
      }
    }
    moduli.push_back(m);
    if (moduli.size() > max_digits) refuse(fmt::format("more than {} moduli", max_digits));
    start = end + 1;
  }
  return moduli;
}

Choice choose(string_view text) {
  if (text == "rez9") {
    return {
        "rez9",
        {121, 125, 169, 243, 256, 289, 343, 361, 457, 461, 463, 467, 479, 487, 491, 499, 503, 509},
        7};
  }
  const size_t colon = text.find(':');
  const string_view family = colon == string_view::npos ? "" : text.substr(0, colon);
  const string_view rest = text.substr(colon + 1);
  if (const size_t point = rest.find('.'); family == "bits" && point != string_view::npos) {
    return choose_bits(parse_count(rest.substr(0, point)), parse_count(rest.substr(point + 1)));
  }

  Choice choice{};
  if (family == "natural" || family == "powers") {
    const size_t digit_bits = parse_count(rest.substr(0, rest.find('/')));
    choice.moduli = prime_moduli(digit_bits, family == "powers");
    choice.name = fmt::format("{}:{}", family, digit_bits);
  } else {
    choice.moduli = listed_moduli(text.substr(0, text.find('/')));
    choice.name = fmt::format("{}", fmt::join(choice.moduli, ","));
  }
  if (const size_t slash = text.find('/'); slash != string_view::npos) {
    choice.fraction_digits = parse_count(text.substr(slash + 1));
  }
  if (choice.fraction_digits >= choice.moduli.size()) {
    refuse(fmt::format("{} fractional digits leave no whole digit among the {} moduli",
                       choice.fraction_digits, choice.moduli.size()));
  }
  if (choice.fraction_digits > 0) choice.name += fmt::format("/{}", choice.fraction_digits);
  return choice;
}

}  // namespace

SystemPtr parse_system(string_view spelling) {
  static Cache<std::string, System> cache;
  return cache.get(std::string(spelling), [&] {
    try {
      const Choice choice = choose(spelling);
      return std::make_shared<System>(choice.name, choice.moduli, choice.fraction_digits);
    } catch (const std::invalid_argument& error) {
      refuse(fmt::format("format '{:.80}': {}", spelling, error.what()));
    }
  });
}

const std::vector<int>& preferred_moduli() {
  static const std::vector<int> moduli = [] {
    std::vector<int> all(smooth_moduli.begin(), smooth_moduli.end());
    all.insert(all.end(), fast_primes().rbegin(), fast_primes().rend());
    all.insert(all.end(), std::ranges::lower_bound(small_primes(), fast_modulus_limit),
               small_primes().end());
    return all;
  }();
  return moduli;
}

SystemPtr integer_system(double bound) {
  // Named by the most bits that its moduli give, so that nearby bounds share one system.
  static const std::vector<double> widths = [] {
    std::vector<double> all;
    double bits = -1 - bits_slack;
    for (auto prime = fast_primes().rbegin(); prime != fast_primes().rend(); ++prime)
      all.push_back(std::floor(bits += std::log2(*prime)));
    return all;
  }();
  const double bits = *std::lower_bound(widths.begin(), widths.end() - 1, bound);
  const size_t whole = std::min(static_cast<size_t>(bits), widest_integer_bits);
  static Cache<size_t, System> cache;
  return cache.get(whole, [&] { return parse_system(fmt::format("bits:{}.0", whole)); });
}

}  // namespace sunzi::detail
