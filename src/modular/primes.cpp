#include "modular/primes.hpp"

#include <cmath>

#include "format/modular.hpp"
#include "format/system.hpp"
#include "support/buffer.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Smaller primes divide too many pivots.
constexpr int least_stream_prime = 1 << 11;
constexpr double usual_prime_bits = 13.4;

/// The lanes of the narrow primes, the fastest first.
struct NarrowLanes {
  explicit NarrowLanes(size_t parts) : list(listed(parts)), tables(list) {
    for (size_t l = 0; l < list.size(); l += 8) {
      size_t least = max_inner;
      size_t least_for_limbs = max_inner;
      for (const int m : std::span(list).subspan(l, 8)) {
        least = std::min(least, product_budget(m, m / 2));
        least_for_limbs = std::min(least_for_limbs, product_budget(m, 1 << short_limb_bits));
      }
      budgets.push_back({least, least_for_limbs});
    }
  }

  static const NarrowLanes& of(size_t parts) {
    static const std::array<Lazy<NarrowLanes>, 2> all;
    return all[parts - 1].get([&] { return NarrowLanes(parts); });
  }

  static std::vector<int> listed(size_t parts) {
    std::vector<int> all;
    for (const int m : small_primes()) {
      if (m > least_stream_prime && (parts == 1 || m % 4 == 1)) all.insert(all.end(), parts, m);
    }
    std::reverse(all.begin(), std::ranges::lower_bound(all, fast_modulus_limit));
    all.resize(all.size() / max_lanes * max_lanes);
    return all;
  }

  std::vector<int> list;
  Moduli::Tables tables;
  std::vector<std::array<size_t, 2>> budgets;  // of each eight lanes: for digits, and for limbs
};

class NarrowPrimes final : public Primes {
 public:
  NarrowPrimes(size_t first, size_t count, size_t parts)
      : Primes(count, 1, parts), moduli_(NarrowLanes::of(parts).tables, first, count) {
    for (const auto& own : std::span(NarrowLanes::of(parts).budgets).subspan(first / 8, count / 8))
      budgets_ = {std::min(budgets_[0], own[0]), std::min(budgets_[1], own[1])};
  }

  void reduce(const IntegerList& x, Digit* out) const override {
    const Storage scratch(x.limbs().longest * max_lanes);
    kernels_.reduce_to_lanes(moduli_, budgets_[1], x.limbs(), scratch.data(), out);
  }
  void imaginary_unit(Digit* out) const override {
    for (size_t l = 0; l < lanes_; l += 2) {
      out[l] = centred(root_of_minus_one(moduli_[l]), moduli_[l]);
      out[l + 1] = static_cast<Digit>(-out[l]);
    }
  }
  Word* residues(const Digit* x, Word* out) const override {
    const std::int32_t* const m = moduli_.modulus();
    for (size_t l = 0, step = parts(); l < lanes_; l += step) {
      if (is_live(l)) *out++ = static_cast<Word>(long{x[l]} + (x[l] < 0 ? m[l] : 0));
    }
    return out;
  }
  void subtract_product(Strided<const Digit> a, Strided<const Digit> b, Strided<Digit> c,
                        size_t rows, size_t inner, size_t columns) const override {
    if (rows == 0 || inner == 0 || columns == 0) return;
    kernels_.subtract_lane_product({moduli_, budgets_[0], a.data, a.step, b.data, b.step, c.data,
                                    c.step, rows, inner, columns});
  }
  void multiply(Strided<const Digit> a, Strided<const Digit> b, Strided<Digit> out,
                size_t count) const override {
    kernels_.multiply_lanes(moduli_, a, b, out, count);
  }
  void invert(Digit* x) const override { kernels_.invert_lanes(moduli_, x); }

 private:
  [[nodiscard]] Word prime(size_t lane) const override { return static_cast<Word>(moduli_[lane]); }

  const Kernels& kernels_ = kernels();
  Moduli moduli_;
  std::array<size_t, 2> budgets_{max_inner, max_inner};
};

}  // namespace

std::vector<Word> Primes::live_primes() const {
  std::vector<Word> all;
  all.reserve(lanes_);
  for (size_t l = 0; l < lanes_; l += parts_) {
    if (is_live(l)) all.push_back(prime(l));
  }
  return all;
}

double bits_of_product(std::span<const Word> primes) {
  double bits = 0;
  double product = 1;
  for (const Word p : primes) {
    if (product > 0x1p900) bits += std::log2(std::exchange(product, 1));
    product *= static_cast<double>(p);
  }
  return std::max(bits + std::log2(product) - bits_slack, 0.0);
}

bool Primes::is_zero(const Digit* x) const {
  int any = 0;
  for (size_t d = 0; d < live_.size(); ++d) any |= x[d] & live_[d];
  return any == 0;
}

void Primes::require_nonzero(const Digit* x) {
  Digit zeros = 0;
  const std::span<const Digit> live = live_;
  for (size_t d = 0; d < live.size(); ++d)
    zeros = static_cast<Digit>(zeros | (live[d] & -static_cast<int>(x[d] == 0)));
  for (size_t l = 0; l < lanes_ && zeros != 0; ++l) {
    const Digit* const own = x + l * lane_digits_;
    if (*own == 0 && std::all_of(own, own + lane_digits_, [](Digit d) { return d == 0; }))
      std::fill_n(&live_[l / parts_ * parts_ * lane_digits_], parts_ * lane_digits_, 0);
  }
}

void Primes::conjugate(const Digit* x, Digit* out) const {
  for (size_t d = 0; d < width(); ++d) out[d] = x[d ^ lane_digits_];
}

std::unique_ptr<Primes> PrimeStream::next(double bits, size_t entries) {
  const size_t room = std::min(tuning::batch_digits / (entries + 1), tuning::batch_most_lanes);
  const auto lanes_for = [&](double prime_bits, size_t most) {
    return static_cast<size_t>(
        std::min((bits / prime_bits + 1) * static_cast<double>(parts_), static_cast<double>(most)));
  };
  if (const size_t left = NarrowLanes::of(parts_).list.size() - narrow_; left >= kernels().lanes) {
    const size_t unit = kernels().lanes;
    const size_t count = std::min(
        round_up(lanes_for(13.8, std::max(room / unit * unit, unit)), unit), left / unit * unit);
    return std::make_unique<NarrowPrimes>(std::exchange(narrow_, narrow_ + count), count, parts_);
  }
  const size_t count = ceil_div(lanes_for(60, std::max<size_t>(room / 8, 1)), parts_);
  return wide_primes(std::exchange(wide_, wide_ + count), count, parts_);
}

double PrimeStream::term_work(double bits) const {
  const auto parts = static_cast<double>(parts_);
  const auto left = static_cast<double>(NarrowLanes::of(parts_).list.size() - narrow_);
  const double narrow = std::min(std::max(bits * parts / usual_prime_bits, 16.0), left);
  const double wide = std::max(bits * parts - narrow * usual_prime_bits, 0.0) / 60;
  return narrow * tuning::narrow_term_work + wide * tuning::wide_term_work;
}

}  // namespace sunzi::detail
