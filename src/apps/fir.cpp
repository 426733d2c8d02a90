// The exact filter scales a stretch of one channel to integers, as matmul scales a column.
#include "sunzi/fir.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "alu/normalise.hpp"
#include "convert/integers.hpp"
#include "exact/exact_matrix.hpp"
#include "exact/scaling.hpp"
#include "format/spelling.hpp"
#include "matrix/convolution.hpp"
#include "product/exact_product.hpp"

namespace sunzi {
namespace detail {
namespace {

using std::size_t;

/// The samples that are kept, and then the new ones.
struct Samples {
  const RationalMatrix& history;
  const RationalMatrix& fresh;

  [[nodiscard]] size_t rows() const { return history.rows() + fresh.rows(); }
  const Packed& operator()(size_t t, size_t channel) const {
    return t < history.rows() ? entry(history, t, channel)
                              : entry(fresh, t - history.rows(), channel);
  }
};

/// Filters one channel with one column of taps.
class Channel {
 public:
  Channel(const RationalMatrix& taps, const Scaled& scaled, Samples samples, size_t channel,
          RationalMatrix& out)
      : taps_(taps), scaled_(scaled), samples_(samples), channel_(channel), out_(out) {}

  /// The outputs for the samples first … end − 1.
  void filter(size_t first, size_t end) {
    const size_t start = first - std::min(first, taps_.rows() - 1);
    Selection stretch(end - start, 1);
    for (size_t t = start; t < end; ++t) stretch(t - start, 0) = samples_(t, channel_);
    const Scaled x = scale_to_integers(stretch, Along::columns);
    const double bound = static_cast<double>(x.integers.bits() + scaled_.integers.bits()) +
                         std::log2(static_cast<double>(taps_.rows())) + 0.01;
    if (bound <= tuning::filter_bits) return in_one_format(x, bound, start, first);
    if (end - first <= tuning::filter_least_outputs) return by_windows(first, end);
    const size_t middle = (first + end) / 2;
    filter(first, middle);
    filter(middle, end);
  }

 private:
  Store& store() { return *Access::store(out_); }
  Packed& output(size_t t) {
    return store().entries()[(t - samples_.history.rows()) * out_.columns() + channel_];
  }

  void in_one_format(const Scaled& x, double bound, size_t start, size_t first) {
    const SystemPtr system = integer_system(bound);
    const Residues sums =
        convolution_sums(forward_integers(system, scaled_.integers.entries),
                         forward_integers(system, x.integers.entries), first - start);
    IntegerMatrix counts(1, sums.count());
    reverse_integers(sums, counts.entries);
    for (size_t e = 0; e < sums.count(); ++e)
      output(first + e) =
          store().packer.pack(in_units(counts.entries[e], scaled_.units.front(), x.units.front()));
  }

  /// For samples too unlike to share a unit: each window is a row, which matmul scales and slices.
  void by_windows(size_t first, size_t end) {
    Selection windows(end - first, taps_.rows());
    for (size_t t = first; t < end; ++t) {
      for (size_t k = 0; k < taps_.rows() && k <= t; ++k)
        windows(t - first, k) = samples_(t - k, channel_);
    }
    const RationalMatrix sums = exact_product(windows, taps_);
    for (size_t t = first; t < end; ++t) output(t) = store().packer.copy(entry(sums, t - first, 0));
  }

  const RationalMatrix& taps_;
  const Scaled& scaled_;
  Samples samples_;
  size_t channel_;
  RationalMatrix& out_;
};

}  // namespace
}  // namespace detail

Array<Fixed> fir(const Array<Fixed>& taps, const Array<Fixed>& signal) {
  using detail::Access;
  return detail::wrap<Array<Fixed>>({normalise(
      convolution_sums(Access::value(taps).residues, Access::value(signal).residues, 0))});
}

Fir::Fir(const RationalMatrix& taps) : taps_(taps.rows() == 1 ? detail::transposed(taps) : taps) {
  if (taps_.rows() == 0 || taps_.columns() == 0)
    throw std::invalid_argument("a filter needs at least one tap");
}

RationalMatrix Fir::operator()(const RationalMatrix& samples) {
  using namespace detail;
  const size_t channels = samples.columns();
  if (taps_.columns() != 1 && taps_.columns() != channels) {
    throw std::invalid_argument(fmt::format(
        "the taps have {} columns and the signal has {}; give one column, or one for each channel",
        taps_.columns(), channels));
  }
  if (history_.columns() != 0 && history_.columns() != channels) {
    throw std::invalid_argument(
        fmt::format("the signal had {} channels, and now has {}", history_.columns(), channels));
  }
  const Samples all{history_, samples};
  RationalMatrix out(samples.rows(), channels);
  const size_t run = std::max(tuning::filter_outputs, 2 * taps_.rows());
  for (size_t column = 0; column < taps_.columns(); ++column) {
    const RationalMatrix taps = submatrix(taps_, indices(taps_.rows()), {column});
    const Scaled scaled = scale_to_integers(taps, Along::columns);
    for (size_t channel = column; channel < channels; channel += taps_.columns()) {
      Channel filter(taps, scaled, all, channel, out);
      for (size_t t = history_.rows(); t < all.rows(); t += run)
        filter.filter(t, std::min(all.rows(), t + run));
    }
  }

  const size_t kept = std::min(all.rows(), taps_.rows() - 1);
  history_ =
      copied(kept, channels, [&](size_t t, size_t c) { return all(all.rows() - kept + t, c); });
  return out;
}

}  // namespace sunzi
