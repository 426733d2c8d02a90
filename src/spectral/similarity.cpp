#include "spectral/similarity.hpp"

#include "proof/ball_product.hpp"
#include "solve/ball_solve.hpp"
#include "spectral/aberth.hpp"
#include "spectral/guess.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Two values are in one cluster unless their gap is this many bits above the entries that join
/// them.
constexpr long cluster_bits = 24;

void shift_by(mpz_class& x, long up) {
  (up >= 0 ? mpz_mul_2exp : mpz_tdiv_q_2exp)(x.get_mpz_t(), x.get_mpz_t(),
                                             static_cast<mp_bitcnt_t>(std::abs(up)));
}

/// x/2^unit, towards zero.
void set_units(mpz_class& to, const Packed& x, long unit) {
  set_mantissa(to, x);
  if (x.exponent != unit) shift_by(to, x.exponent - unit);
}

/// With make(i, j, parts), which sets the parts of an entry in that unit.
template <class Make>
FixedPoint of_entries(size_t order, size_t parts, long unit, const Make& make) {
  Grid<Packed> cells(order, order, parts);
  const auto arena = std::make_shared<Arena>();
  cells.owners.push_back(arena);
  parallel_for(
      order, 2 * tuning::gmp_entry_work * static_cast<double>(cells.size()), [&](size_t i) {
        Packer packer(*arena, 2 * order);
        std::array<mpz_class, 2> x;
        for (size_t j = 0; j < order; ++j) {
          make(i, j, x);
          for (size_t p = 0; p < parts; ++p) {
            cells.at(i, j, p) =
                packer.pack(Radix::two, {x[p].get_mpz_t()->_mp_d, mpz_size(x[p].get_mpz_t())},
                            sgn(x[p]) < 0, unit);
          }
        }
      });
  return {std::move(cells), unit};
}

/// x·y, for numbers of one part or two.
void multiply_parts(std::array<mpz_class, 2>& to, std::span<const mpz_class> x,
                    std::span<const mpz_class> y) {
  to[0] = x[0] * y[0];
  if (x.size() == 1) return;
  mpz_submul(to[0].get_mpz_t(), x[1].get_mpz_t(), y[1].get_mpz_t());
  to[1] = x[0] * y[1];
  mpz_addmul(to[1].get_mpz_t(), x[1].get_mpz_t(), y[0].get_mpz_t());
}

FixedPoint difference_of(const FixedPoint& a, const FixedPoint& b, long unit) {
  return cut_sum(a, b, Doubles(a.cells.rows, a.cells.columns, a.cells.parts, 0), 0, unit);
}

Balls rounded_balls(const Doubles& a) {
  double most = 0;
  for (const double x : a.cells()) most = std::max(most, std::abs(x));
  return FixedPoint(a, std::max(Bound(most).top(), -900L) - 54).balls({});
}

long top_of(const Packed& x) {
  return x.zero() ? Bound::least_twos : x.exponent + static_cast<long>(x.places());
}

}  // namespace

/// F, without its diagonal, and a bound on the size of the error of each entry.
struct Similarity::Residual {
  FixedPoint f;
  Bound error;
};

std::optional<Similarity> Similarity::of(const Source& a, bool hermitian) {
  const std::optional<SpectrumGuess> guess = guess_spectrum(doubles_of(a(64)), hermitian);
  if (!guess) return std::nullopt;
  Similarity s;
  s.hermitian_ = hermitian;
  s.x_ = rounded_balls(guess->vectors);
  if (hermitian) s.y_ = adjoint(s.x_);
  for (const double part : guess->values.cells()) s.values_.emplace_back(part * 0x1p56);
  s.unit_ = -56;
  s.set_unit(-56);
  s.level_ = 48 - static_cast<long>(std::bit_width(s.x_.rows));
  for (size_t j = 0; j < s.x_.rows; ++j) {
    const Balls value = s.value_of(j);
    const long depth = -std::max(value[0].size(), value[value.parts - 1].size()).top();
    if (depth < 46) s.smallest_ = std::max(s.smallest_, depth);
    for (size_t i = 0; i < j; ++i) {
      if (const long apart = -s.gap(i, j).top(); apart < 40)
        s.closest_ = std::max(s.closest_, apart);
    }
  }
  return s;
}

void Similarity::set_unit(long unit) {
  rough_.clear();
  for (mpz_class& part : values_) {
    shift_by(part, unit_ - unit);
    long twos = 0;
    const double leading = mpz_get_d_2exp(&twos, part.get_mpz_t());
    rough_.push_back(leading * two_to(std::clamp(twos + unit, -200L, 200L)));
  }
  unit_ = unit;
}

Balls Similarity::value_of(size_t j) const {
  return generated(1, 1, x_.parts, -unit_, [&](size_t, size_t p, Packer& packer) {
    return ball_of(values_[j * x_.parts + p], unit_, packer);
  });
}

/// A lower bound on |λᵢ − λⱼ|.
Bound Similarity::gap(size_t i, size_t j) const {
  Bound most;
  for (size_t p = 0, parts = x_.parts; p < parts; ++p) {
    const double x = rough_[i * parts + p];
    const double y = rough_[j * parts + p];
    if (std::abs(x - y) > (std::abs(x) + std::abs(y)) * 0x1p-40 + 0x1p-150) {
      most = std::max(most, Bound((x - y) * 0.999));
      continue;
    }
    thread_local mpz_class apart;
    apart = values_[i * parts + p] - values_[j * parts + p];
    if (sgn(apart) != 0)
      most = std::max(most, Bound::power(static_cast<long>(bit_length(apart)) - 1 + unit_));
  }
  return most;
}

/// Gives a bound on ‖I − Y·X‖ of about 2^−bits.
std::optional<Bound> Similarity::improve_inverse(const FixedPoint& x, long bits) {
  const Bound terms(static_cast<double>(x_.width()));
  const Bound x_norm = x.norm();
  const long tolerance = -bits - terms.top() - 2;
  const long fine = tolerance - x_norm.top() - 2;
  long fresh_bits = 0;
  for (int left = 60; left > 0; --left) {
    if (y_.rows > 0) {
      const FixedPoint y(y_, fine - 64);
      const FixedPoint g = less_identity(product_within(y, x, tolerance));
      const Bound error = terms.scaled(tolerance + 1);
      const Bound defect = g.norm() + error;
      if (defect.top() <= -bits) return defect;
      if (defect.top() < -1) {
        y_ = difference_of(y, product_within(g, y, fine), fine).balls({});
        const Bound next = defect * defect + error + (terms * x_norm).scaled(fine + 2);
        if (next.top() <= std::min(6 - bits, -2L)) return next;
        continue;
      }
    }
    if (fresh_bits > 8 * bits + 4096) break;
    const std::optional<Balls> inverse =
        ball_inverse(x_, {std::max(fresh_bits, 60L), fresh_bits, fresh_bits > 0});
    y_ = inverse ? middles(*inverse) : Balls();
    fresh_bits = std::max(2 * fresh_bits, 200L);
  }
  return std::nullopt;
}

std::optional<Similarity::Residual> Similarity::residual(const Source& source, const FixedPoint& x,
                                                         long goal) {
  const size_t n = x_.rows;
  const size_t parts = x_.parts;
  if (!hermitian_ && (y_.rows == 0 || level_ < 40) && !improve_inverse(x, 8)) return std::nullopt;
  const long fine = -goal - row_norm(sizes(y_)).top() - 3;
  const long input = fine - static_cast<long>(std::bit_width(x_.width())) - x.top;
  const Balls& a = source(-input);
  set_unit(std::min({unit_, fine - x.top, -goal - 2}));
  const FixedPoint sums = product_within(FixedPoint(a, input), x, fine);
  const FixedPoint r =
      of_entries(n, parts, fine, [&](size_t i, size_t j, std::array<mpz_class, 2>& to) {
        thread_local std::array<mpz_class, 2> own;
        for (size_t p = 0; p < parts; ++p) set_units(own[p], x.cells.at(i, j, p), x.low);
        multiply_parts(to, std::span(own).first(parts),
                       std::span(values_).subspan(j * parts, parts));
        for (size_t p = 0; p < parts; ++p) {
          shift_by(to[p], x.low + unit_ - fine);
          set_units(own[0], sums.cells.at(i, j, p), fine);
          to[p] = own[0] - to[p];
        }
      });

  const std::optional<Bound> defect =
      improve_inverse(x, std::max(goal + r.top + (-goal - fine) / 2, 8L));
  if (!defect) return std::nullopt;
  const FixedPoint y(y_, Bound::least_twos);
  FixedPoint f = product_within(y, r, -goal - 1);
  const Bound in_r = Bound(4, fine) + row_norm(radii(a)).scaled(x.top);
  const Bound in_product = Bound::power(-goal) + y.norm() * in_r;
  const Bound error =
      in_product + (Bound::power(f.top) + in_product) * *defect * geometric_sum(*defect);

  mpz_class change;
  for (size_t c = 0; c < values_.size(); ++c) {
    set_units(change, std::exchange(f.cells(c / parts, c), Packed{}), unit_);
    values_[c] += change;
  }
  set_unit(unit_);
  return Residual{{std::move(f.cells), f.low}, error.scaled(1)};
}

/// Fᵢⱼ/(λᵢ − λⱼ) between clusters, to 2^−goal and as if F were off by as much.
FixedPoint Similarity::corrections(const FixedPoint& f, const Indices& group_of, long goal) const {
  const size_t parts = x_.parts;
  const long unit = -goal - 2;
  return of_entries(x_.rows, parts, unit, [&](size_t i, size_t j, std::array<mpz_class, 2>& to) {
    to[0] = to[1] = 0;
    if (group_of[i] == group_of[j]) return;
    thread_local std::array<mpz_class, 2> top;
    thread_local std::array<mpz_class, 2> apart;
    long length = 0;
    for (size_t p = 0; p < parts; ++p) {
      set_units(top[p], f.cells.at(i, j, p), unit);
      apart[p] = values_[i * parts + p] - values_[j * parts + p];
      length = std::max(length, static_cast<long>(bit_length(apart[p])));
    }
    const long dropped = std::max(length - std::max(f.top - unit, 0L) - 4, 0L);
    for (size_t p = 0; p < parts; ++p) shift_by(apart[p], -dropped);
    if (parts == 1) {
      to[0].swap(top[0]);
    } else {
      apart[1] = -apart[1];
      multiply_parts(to, top, apart);
      apart[0] *= apart[0];
      mpz_addmul(apart[0].get_mpz_t(), apart[1].get_mpz_t(), apart[1].get_mpz_t());
    }
    for (size_t p = 0; p < parts; ++p) {
      shift_by(to[p], -unit_ - dropped);
      to[p] /= apart[0];
    }
  });
}

/// The cluster's block of Λ + F, less its first value.
Balls Similarity::block_of(const FixedPoint& f, const Indices& group) const {
  const size_t parts = x_.parts;
  return generated(group.size(), group.size(), parts, 0, [&](size_t i, size_t c, Packer& packer) {
    const size_t j = c / parts;
    if (i != j) return Ball(f.cells.at(group[i], group[j], c % parts));
    return ball_of(values_[group[i] * parts + c % parts] - values_[group[0] * parts + c % parts],
                   unit_, packer);
  });
}

/// Diagonalises the block in doubles.
void Similarity::rotate(const Indices& group, const Balls& block, long bits) {
  const size_t parts = x_.parts;
  const long twos = largest(sizes(block)).top();
  const std::optional<SpectrumGuess> guess =
      guess_spectrum(doubles_of(scaled(block, -twos)), hermitian_);
  if (!guess) return;
  const std::vector<mpz_class> first(&values_[group[0] * parts],
                                     &values_[group[0] * parts] + parts);
  for (size_t c = 0; c < guess->values.size(); ++c) {
    mpz_class& value = values_[group[c / parts] * parts + c % parts];
    value = guess->values[c] * 0x1p56;
    shift_by(value, twos - 56 - unit_);
    value += first[c % parts];
  }
  const Balls w = rounded_balls(guess->vectors);
  const Indices all = index_range(0, x_.rows);
  Balls columns = middles(product(x_.select(all, group), w, bits));
  std::vector<long> tops(group.size(), Bound::least_twos);
  for (size_t e = 0; e < columns.size(); ++e) {
    long& top = tops[e / parts % group.size()];
    top = std::max(top, columns[e].size().top());
  }
  if (hermitian_ || std::ranges::min(tops) < -bits) tops.assign(tops.size(), 0);
  columns = scaled(std::move(columns), {}, tops, -1);
  for (size_t k = 0; k < group.size(); ++k)
    x_.set_block(0, group[k], columns.block(0, k, x_.rows, 1));

  const std::optional<Balls> inverse = ball_inverse(w, {bits, bits, !hermitian_});
  if (!inverse || y_.rows == 0) {
    y_ = hermitian_ ? adjoint(x_) : Balls();
    return;
  }
  const Balls rows =
      scaled(middles(product(middles(*inverse), y_.select_rows(group), bits)), tops, {});
  for (size_t k = 0; k < group.size(); ++k) y_.set_block(group[k], 0, rows.block(k, 0, 1, x_.rows));
}

Similarity::Outcome Similarity::step(const Source& a, long target, bool spaces) {
  const size_t n = x_.rows;
  const size_t parts = x_.parts;
  const long guard = static_cast<long>(std::bit_width(n));
  const long lost = closest_ + guard;
  long goal = target;
  while (goal > 2 * level_ - lost + 4 && (goal + lost) / 2 + 2 < goal) goal = (goal + lost) / 2 + 2;
  goal = std::min(target, std::max(goal, level_ + 56));
  require_ball_memory(5 * static_cast<double>(x_.size()), goal, "the eigenvectors");

  const FixedPoint x(x_, Bound::least_twos);
  const std::optional<Residual> found = residual(a, x, goal);
  if (!found) return {{}, true};
  const FixedPoint& f = found->f;
  const Bound error = found->error;
  const Bound norm = f.norm() + error * Bound(static_cast<double>(n));
  const std::vector<Indices> groups = linked_groups(n, [&](size_t i, size_t j) {
    long top = error.top() + guard + 8 - cluster_bits;
    for (size_t p = 0; p < parts; ++p)
      top = std::max({top, top_of(f.cells.at(i, j, p)), top_of(f.cells.at(j, i, p))});
    return gap(i, j).top() <= top + cluster_bits;
  });
  Indices group_of(n);
  for (size_t g = 0; g < groups.size(); ++g) {
    for (const size_t j : groups[g]) group_of[j] = g;
  }
  std::vector<Bound> gaps(groups.size(), Bound::power(guard + 4));
  Bound largest_ratio;
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j < n; ++j) {
      if (group_of[i] != group_of[j]) gaps[group_of[i]] = std::min(gaps[group_of[i]], gap(i, j));
    }
  }

  // For a cluster of k with the gap γ and η = ‖F‖/γ ≤ 1/4k, an invariant space is X·[I; P] with
  // |P| ≤ 4η/3, and within 2(k + 1)·η² of the corrections. docs/proofs.md has the rest.
  Outcome outcome{{}, goal == target};
  std::vector<Balls> blocks;
  std::vector<Bound> radii;
  std::vector<Bound> drifts;
  bool proven = true;
  for (size_t g = 0; g < groups.size(); ++g) {
    const Bound count(static_cast<double>(groups[g].size()));
    const Bound ratio = norm / gaps[g];
    largest_ratio = std::max(largest_ratio, ratio);
    const Bound own = groups[g].size() == 1
                          ? Bound()
                          : row_norm(sizes(blocks.emplace_back(block_of(f, groups[g]))));
    radii.push_back(own +
                    count * (error + (groups.size() == 1 ? Bound() : (norm * ratio).scaled(1))));
    drifts.push_back(groups.size() == 1
                         ? Bound()
                         : (error / gaps[g]).scaled(1) + (count * ratio * ratio).scaled(2));
    proven = proven && (groups.size() == 1 || (count * ratio).top() <= -2) &&
             radii[g].scaled(3) < gaps[g];
    outcome.final = outcome.final && radii[g] < (error * count).scaled(guard + 6);
  }

  const long fine = -goal - row_norm(sizes(y_)).top() - 3;
  const Bound x_norm = x.norm();
  const bool finished = proven && outcome.final && !spaces;
  if (!finished && groups.size() > 1)
    x_ = difference_of(x, product_within(x, corrections(f, group_of, goal), fine), fine).balls({});
  for (size_t g = 0; proven && goal == target && g < groups.size(); ++g) {
    Eigenvalue& disc = outcome.discs.emplace_back(
        Eigenvalue{widened(value_of(groups[g][0]).with_parts(2), radii[g]), groups[g].size()});
    if (spaces)
      disc.space = widened(x_.select(index_range(0, n), groups[g]),
                           x_norm * (drifts[g] + Bound::power(-goal)) + Bound(4, fine));
  }

  Bound next =
      finished ? norm : error + norm * std::min(largest_ratio, Bound::power(-cluster_bits + guard));
  const Bound noise = error.scaled(guard + 4) + (groups.size() == 1 ? Bound() : next);
  auto block = blocks.begin();
  for (const Indices& group : groups) {
    if (group.size() == 1) continue;
    const Bound size = largest(sizes(*block));
    const bool turns = !finished && noise < size;
    if (turns) rotate(group, *block, -fine + 8);
    next = std::max(next, turns ? size.scaled(guard - 50) : size);
    ++block;
  }
  level_ = std::min(-next.top(), goal);
  closest_ = std::clamp(-std::min_element(gaps.begin(), gaps.end())->top(), 0L, level_ / 2 + 1);
  return outcome;
}

}  // namespace sunzi::detail
