#include "spectral/bases.hpp"

#include <complex>
#include <numbers>

#include "convert/decimal_words.hpp"
#include "proof/ball_product.hpp"
#include "solve/schur.hpp"
#include "spectral/elementary.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using Complex = std::complex<double>;

/// V·R⁻¹, where Rᴴ·R = G and the diagonal of R is positive.
std::optional<Balls> over_cholesky(const Balls& gram, const Balls& v, long bits) {
  const size_t m = gram.rows;
  Balls both(m + v.rows, m, v.parts);
  both.set_block(0, 0, gram);
  both.set_block(m, 0, v);
  std::optional<Balls> x = m == 1 ? std::optional(both) : std::nullopt;
  for (const bool entrywise : {false, true}) {
    if (!x)
      x = schur_entries(both, m, true, {bits, bits, entrywise},
                        [](size_t, const Ball&) { return true; });
  }
  if (!x) return std::nullopt;
  Balls factors(1, m);
  for (size_t k = 0; k < m; ++k) {
    const std::optional<Balls> factor = reciprocal_root(x->block(k, k, 1, 1), bits);
    if (!factor) return std::nullopt;
    factors.set_block(0, k, *factor);
  }
  return scale_columns(x->block(m, 0, v.rows, m), factors, bits);
}

Complex entry_in(const Balls& x, size_t i, size_t j) {
  return {x.at(i, j).over(0, -400), x.parts == 2 ? x.at(i, j, 1).over(0, -400) : 0};
}

bool is_sharp(const Balls& x) { return largest(radii(x)).top() < -60; }

/// Chooses the indices i, for the projector Q·Qᴴ or I − Q·Qᴴ. Doubles guess them, and the vectors
/// that follow from a guess either confirm it or better it.
class Chooser {
 public:
  Chooser(const Balls& q, bool complement, long bits)
      : q_(q),
        complement_(complement),
        bits_(bits),
        limit_(1 / (std::numbers::pi * static_cast<double>(q.rows))) {}

  std::optional<Balls> basis(size_t count) {
    for (Indices chosen;;) {
      const Indices next = choose(count, chosen);
      if (next.empty()) return std::nullopt;
      if (next == chosen) return std::move(x_);
      chosen = next;
      Balls columns = product(q_, adjoint(q_.select_rows(chosen)), bits_);
      if (complement_) {
        Balls units(q_.rows, chosen.size(), q_.parts, Ball());
        for (size_t k = 0; k < chosen.size(); ++k) units.set_block(chosen[k], k, identity_balls(1));
        columns = sum(units, -columns, bits_);
      }
      std::optional<Balls> x = over_cholesky(columns.select_rows(chosen), columns, bits_);
      if (!x || !is_sharp(*x)) return std::nullopt;
      x_ = std::move(*x);
    }
  }

  /// The first index whose entry of the diagonal, less these first vectors' shares, passes the
  /// limit.
  [[nodiscard]] size_t first_above(const std::vector<double>& diagonal,
                                   std::optional<size_t> known) const {
    const double margin = 1e-14 * static_cast<double>(q_.columns + x_.columns + 4);
    for (size_t i = 0; i < diagonal.size(); ++i) {
      if (!known || std::abs(diagonal[i] - limit_) > margin) {
        if (diagonal[i] > limit_) return i;
        continue;
      }
      const auto squares = [&](const Balls& x, size_t count) {
        const Balls row = x.block(i, 0, 1, count);
        return count == 0 ? Real(0) : Real(product(row, adjoint(row), bits_).with_parts(1), bits_);
      };
      const Real own = squares(q_, q_.columns);
      const Real over = ((complement_ ? 1 - own : own) - squares(x_, *known)) * pi_to(bits_) *
                            static_cast<double>(q_.rows) -
                        1;
      if (over.ball().least().zero()) break;
      if (!over.ball().negative()) return i;
    }
    return diagonal.size();
  }

  [[nodiscard]] std::vector<double> diagonal() const {
    std::vector<double> all(q_.rows);
    for (size_t i = 0; i < q_.rows; ++i) {
      for (size_t k = 0; k < q_.columns; ++k) all[i] += std::norm(entry_in(q_, i, k));
      if (complement_) all[i] = 1 - all[i];
    }
    return all;
  }

 private:
  /// As far as it agrees with the last choice, that one's vectors are used. Empty if one is too
  /// close.
  [[nodiscard]] Indices choose(size_t count, const Indices& last) const {
    const size_t n = q_.rows;
    std::vector<double> left = diagonal();
    std::vector<std::vector<Complex>> vectors;
    Indices chosen;
    bool agrees = true;
    for (size_t k = 0; k < count; ++k) {
      const size_t i = first_above(left, agrees ? std::optional(k) : std::nullopt);
      if (i == n) return agrees ? Indices() : chosen;
      agrees = agrees && k < last.size() && last[k] == i;
      chosen.push_back(i);
      std::vector<Complex> x(n);
      for (size_t r = 0; r < n; ++r) {
        for (size_t c = 0; c < q_.columns && !agrees; ++c)
          x[r] += entry_in(q_, r, c) * std::conj(entry_in(q_, i, c));
        if (complement_) x[r] = (r == i ? 1.0 : 0.0) - x[r];
        for (size_t c = 0; c < k && !agrees; ++c) x[r] -= vectors[c][r] * std::conj(vectors[c][i]);
        x[r] = agrees ? entry_in(x_, r, k) : x[r] / std::sqrt(left[i]);
      }
      for (size_t r = 0; r < n; ++r) left[r] -= std::norm(x[r]);
      vectors.push_back(std::move(x));
    }
    return chosen;
  }

  const Balls& q_;
  bool complement_;
  long bits_;
  double limit_;
  Balls x_;
};

std::optional<Exacts> to_decimals(const Balls& x, size_t decimals) {
  if (largest(radii(x)).top() > -digit_bits(decimals) - 10) return std::nullopt;
  const mpz_class scale = power_of_ten(decimals);
  return Exacts::of_parts(x.parts, [&](size_t p) {
    return packed_in_threads(x.rows, x.columns, tuning::gmp_entry_work,
                             [&](size_t e, Packer& packer) {
                               const Ball& part = x[e * x.parts + p];
                               thread_local mpz_class units;
                               mpz_mul(units.get_mpz_t(), MiddleInteger(part), scale.get_mpz_t());
                               units = abs(units);
                               if (part.exponent < 0) {
                                 units >>= static_cast<mp_bitcnt_t>(-part.exponent - 1);
                                 ++units >>= 1;
                               }
                               return packer.pack(Radix::ten, decimal_words_of(units),
                                                  part.negative(), -static_cast<long>(decimals));
                             });
  });
}

std::optional<Exacts> to_bits(const Balls& x, long bits) {
  const Target format = Target::binary(bits, -bits - finer_vector_bits);
  const auto is_clear = [&](const Ball& part) {
    return part.bits == 0 || part.radius.zero() ||
           is_clear_of_ties(middle_of(part), format.unit(part.top()), part.radius.top());
  };
  const auto is_decided = [&](const Ball& part) {
    const long unit = part.bits == 0 ? format.least : format.unit(part.top());
    return part.radius.top() <= unit - (is_clear(part) ? 3 : 66);
  };
  if (!std::ranges::all_of(x.cells(), is_decided)) return std::nullopt;
  return Exacts::of_parts(x.parts, [&](size_t p) {
    return packed_in_threads(
        x.rows, x.columns, tuning::gmp_entry_work, [&](size_t e, Packer& packer) {
          const Ball& part = x[e * x.parts + p];
          const long unit = format.unit(part.top());
          std::array<WordRoom, 2> rooms;
          const Dyadic y =
              is_clear(part) ? middle_of(part) : tie_beside(middle_of(part), unit, rooms[0]);
          return packed_odd(nearest_multiple(y, unit, rooms[1]), packer);
        });
  });
}

}  // namespace

std::optional<Balls> canonical_basis(const Balls& space, long bits) {
  std::optional<Balls> q = over_cholesky(product(adjoint(space), space, bits), space, bits);
  if (!q || !is_sharp(*q)) return std::nullopt;
  Chooser chooser(*q, false, bits);
  if (q->columns > 1 || q->parts > 1) return chooser.basis(q->columns);
  const size_t i = chooser.first_above(chooser.diagonal(), 0);
  if (i == q->rows) return std::nullopt;
  return q->at(i, 0).negative() ? -std::move(*q) : std::move(*q);
}

std::optional<Balls> canonical_complement(const Balls& basis, size_t count, long bits) {
  if (count == 0) return Balls(basis.rows, 0, basis.parts);
  return is_sharp(basis) ? Chooser(basis, true, bits).basis(count) : std::nullopt;
}

Balls joined_columns(std::span<const Balls> blocks, size_t rows, size_t parts) {
  size_t columns = 0;
  for (const Balls& block : blocks) columns += block.columns;
  Balls all(rows, columns, parts);
  columns = 0;
  for (const Balls& block : blocks)
    all.set_block(0, std::exchange(columns, columns + block.columns), block.with_parts(parts));
  return all;
}

std::optional<Exacts> rounded_vectors(const Balls& x, const Target& target) {
  return target.bits > 0 ? to_bits(x, target.bits) : to_decimals(x, target.digits);
}

}  // namespace sunzi::detail
