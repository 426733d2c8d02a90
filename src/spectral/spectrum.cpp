#include "spectral/spectrum.hpp"

#include <random>

#include "modular/rank.hpp"
#include "product/exacts_product.hpp"
#include "proof/ball_product.hpp"
#include "proof/cut.hpp"
#include "solve/ball_solve.hpp"
#include "spectral/bases.hpp"
#include "spectral/roots.hpp"
#include "spectral/similarity.hpp"
#include "spectral/squaring.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

constexpr int usual_steps = 3;
constexpr int steps_in_attempt = 8;

/// Exponents d that even out the largest entries of each row and column of A(i, j)·2^(dⱼ − dᵢ).
std::vector<long> balancing(const Balls& a) {
  const size_t n = a.rows;
  const Grid<long> tops =
      a.map([](const Ball& x) { return std::max(x.most().top(), Bound::least_twos); });
  const auto top = [&](size_t i, size_t j) {
    return std::max(tops.at(i, j), tops.at(i, j, a.parts - 1));
  };
  long floor = Bound::least_twos;  // nothing is gained below the diagonal's size
  for (size_t i = 0; i < n; ++i) floor = std::max(floor, top(i, i));
  std::vector<long> twos(n);
  bool changed = true;
  for (size_t sweep = 0; changed && sweep < 20 + 20'000'000 / a.size(); ++sweep) {
    changed = false;
    for (size_t i = 0; i < n; ++i) {
      long row = floor;
      long column = floor;
      for (size_t j = 0; j < n; ++j) {
        row = std::max(row, top(i, j) + twos[j] - twos[i]);
        column = std::max(column, top(j, i) + twos[i] - twos[j]);
      }
      if (std::min(row, column) < Bound::least_twos / 2 || std::abs(row - column) < 3) continue;
      twos[i] += (row - column) / 2;
      changed = true;
    }
  }
  return twos;
}

/// Whether the balls of two complex numbers may meet.
bool may_meet(const Balls& a, const Balls& b, long bits) {
  const Balls difference = sum(a, -b, bits);
  return difference[0].least().zero() && difference[1].least().zero();
}

/// A basis of the space of a value of full multiplicity m, from [A − λ·I, U; V, 0]·[X; Y] = [0; I].
/// That is regular for nearly all U and V, and then Y = 0.
std::optional<Balls> bordered_space(const Balls& a, const Eigenvalue& value, Precision precision) {
  const size_t n = a.rows;
  const size_t m = value.multiplicity;
  const size_t parts = value.value[1].zero() ? a.parts : 2;
  std::minstd_rand random(static_cast<unsigned>(precision.bits));
  Balls system(n + m, n + m, parts, Ball());
  system.set_block(0, 0, a);
  for (size_t i = 0; i < n; ++i) {
    system.set_block(i, i,
                     sum(system.block(i, i, 1, 1), -value.value.with_parts(parts), precision.bits));
    for (size_t k = n; k < n + m; ++k) {
      system.set_block(i, k, single_ball(static_cast<double>(random()) - 1e9));
      system.set_block(k, i, single_ball(static_cast<double>(random()) - 1e9));
    }
  }
  Balls sides(n + m, m, parts, Ball());
  sides.set_block(n, 0, identity_balls(m));
  const std::optional<Balls> x = ball_solution(system, sides, precision);
  return x ? std::optional(x->block(0, 0, n, m)) : std::nullopt;
}

/// The loop's normwise route is Newton's steps, and its entrywise one solves for each space by
/// itself.
class SpectrumSearch : public Search {
 public:
  SpectrumSearch(const Operator& m, Printing printing, const SpaceUser& use)
      : m_(m), printing_(printing), use_(use), fields_(m.hermitian && m.parts == 1 ? 1 : 2.5) {}

  [[nodiscard]] double work(Precision precision) const override {
    const size_t n = m_.order;
    if (!precision.entrywise) return 12 * fields_ * product_work(n, n, n, precision.bits + extra_);
    return exact_values_ ? static_cast<double>(exact_values_->size()) *
                               solution_work(n + 1, 1, 2, precision, precision.bits)
                         : HUGE_VAL;
  }

  bool attempt(Precision precision) override {
    if (precision.entrywise) return solve_for_spaces(precision);
    if (!started_) start();
    for (int step = 0; similarity_ && step < steps_in_attempt; ++step) {
      const Lap lap(static_cast<size_t>(step), steps_in_attempt);
      report_progress("refining the eigenvalues", 0);
      const long bits = precision.bits + extra_;
      Similarity::Outcome outcome = similarity_->step(source(), bits, use_ != nullptr);
      if (!outcome.discs.empty() && take_discs(std::move(outcome.discs), bits)) return true;
      if (outcome.final) break;
      if (step < usual_steps) continue;
      saved_ += work(precision);
      if (!exact_values_ && saved_ > exact_work_left()) break;
    }
    return false;
  }

  [[nodiscard]] bool is_exact_cheaper(double work) const override {
    return !use_ && exact_work_left() + work_of_roots(m_.order) < work;
  }

  bool attempt_exactly(double work) override {
    saved_ += work;
    if (!roots_ && saved_ >= exact_work_left()) {
      roots_.emplace(Polynomial::of(exact_characteristic_polynomial(exact())));
      result.defective = use_ && !m_.zero_part && is_defective();
      if (result.defective) return true;
    }
    if (exact_values_ || saved_ < exact_work_left()) return false;
    exact_values_ = roots_->values(printing_, m_.zero_part == 1U);
    return !use_ && finish(*exact_values_, 0);
  }

  Spectrum result;

 private:
  /// Ranks decide all that a real spectrum asks, so its roots are a last resort.
  [[nodiscard]] double work_of_roots(size_t degree) const {
    return (m_.zero_part == 1U ? 16 : 1) * roots_work(degree, bits_in(printing_.target));
  }
  /// Of the next exact stage: the polynomial, and then its roots.
  [[nodiscard]] double exact_work_left() const {
    return roots_ ? work_of_roots(roots_->distinct())
                  : 4 * exact_work(m_.order, 0, m_.parts, m_.bits, m_.order);
  }
  const Exacts& exact() {
    if (!exact_) exact_ = m_.exact();
    return *exact_;
  }

  /// Â(i, j) = A(i, j)·2^(dⱼ − dᵢ − twos)
  Similarity::Source source() {
    return [this](long bits) -> const Balls& {
      if (bits > held_bits_) {
        held_bits_ = std::max(bits, asked_bits_) + 32;
        held_ = scaled(scaled(m_.balls(held_bits_), {}, balance_), balance_, {}, -1);
        if (!twos_) twos_ = std::max(largest(sizes(held_)).top(), Bound::least_twos);
        held_ = scaled(std::move(held_), -*twos_);
      }
      return held_;
    };
  }

  void start() {
    started_ = true;
    asked_bits_ = bits_in(printing_.target) + 96;
    balance_ = m_.balanced ? std::vector<long>(m_.order) : balancing(m_.balls(32));
    const Stage stage("finding first eigenvalues");
    report_progress(0);
    similarity_ = Similarity::of(source(), m_.hermitian);
    if (!similarity_) return;
    const auto [least, most] = std::ranges::minmax(balance_);
    const auto guard = static_cast<long>(std::bit_width(m_.order));
    const long for_vectors = similarity_->closest() + guard + std::min(most - least, 4096L) +
                             (printing_.target.bits > 0 ? finer_vector_bits : 0);
    extra_ = 2 * guard + 4 + std::max(similarity_->smallest(), use_ ? for_vectors : 0);
  }

  size_t nullity(const Exact& t) {
    auto known = std::ranges::find(nullities_, t, &std::pair<Exact, size_t>::first);
    if (known != nullities_.end()) return known->second;
    const Exacts shift = matrix_of(1, 1, std::vector{t});
    const size_t count =
        t.zero() && m_.nullity
            ? m_.nullity()
            : m_.order - find_pivots(exact() + -times_number(identity(m_.order), shift)).rank();
    return nullities_.emplace_back(t, count).second;
  }

  /// Tells whether its printed value is decided, and if the spaces are wanted, that it is one
  /// value.
  bool print(Eigenvalue& disc, bool single) {
    // The mirror image of a real matrix's lone eigenvalue is one too, and no other is that near.
    if (m_.parts == 1 && single && disc.value[1].least().zero()) disc.value[1] = {};
    if (m_.zero_part) disc.value[*m_.zero_part] = {};
    const auto is_at = [&](const Exact& t) {
      const bool all = disc.value[1].least().zero() && is_near(disc.value[0], t) &&
                       nullity(t) == disc.multiplicity;
      if (all) disc.value[1] = {};
      single = single || all;
      return all;
    };
    std::optional<Exact> real = printing_(disc.value[0], is_at);
    if (real && real->zero() && !disc.value[1].zero() && disc.value[1].least().zero()) is_at({});
    std::optional<Exact> imaginary = printing_(disc.value[1], [](const Exact&) { return false; });
    if (!real || !imaginary) return false;
    disc.printed = {std::move(*real), std::move(*imaginary)};
    return single || !use_;
  }

  /// Each disc holds a root, so if they are as many, each holds one.
  bool print_from_roots(Eigenvalue& disc, long bits) const {
    const auto meets = [&](const Eigenvalue& root) {
      return may_meet(root.value, disc.value, bits);
    };
    if (std::ranges::count_if(*exact_values_, meets) != 1) return false;
    disc.printed = std::ranges::find_if(*exact_values_, meets)->printed;
    return true;
  }

  bool take_discs(std::vector<Eigenvalue> discs, long bits) {
    const bool parted = roots_ && discs.size() == roots_->distinct();
    if (exact_values_) {
      if (!parted) return false;
      exact_values_ = roots_->values(printing_, m_.zero_part == 1U, bits);
    }
    for (Eigenvalue& disc : discs) {
      disc.value = scaled(std::move(disc.value), *twos_);
      if (use_) disc.space = scaled(std::move(disc.space), balance_, {});
      if (!(exact_values_ ? print_from_roots(disc, bits)
                          : print(disc, parted || disc.multiplicity == 1)))
        return false;
    }
    return finish(std::move(discs), bits);
  }

  bool solve_for_spaces(Precision precision) {
    std::vector<Eigenvalue> values = roots_->values(printing_, m_.zero_part == 1U, precision.bits);
    const Balls a = m_.balls(precision.bits);
    for (Eigenvalue& value : values) {
      std::optional<Balls> space = bordered_space(a, value, precision);
      if (!space) return false;
      value.space = std::move(*space);
    }
    return finish(std::move(values), precision.bits);
  }

  bool finish(std::vector<Eigenvalue> values, long bits) {
    sort_printed(values);
    if (use_ && !use_(values, bits)) return false;
    result.values = std::move(values);
    return true;
  }

  /// With h the polynomial of the repeated roots, the null space of h(A) is that of their vectors.
  bool is_defective() {
    const std::vector<Polynomial>& repeated = roots_->repeated();
    if (repeated.size() < 2) return false;
    const size_t n = m_.order;
    const std::vector<Gaussian>& h = repeated[1].coefficients();
    Exacts value = RationalMatrix(n, n);
    for (size_t k = h.size(); k-- > 0;) {
      report_progress("testing for a defect",
                      1 - static_cast<double>(k) / static_cast<double>(h.size()));
      const Exacts c = simplest(Exacts::of_parts(2, [&](size_t p) {
        return matrix_of(1, 1, std::vector{Exact{p == 0 ? h[k].real : h[k].imag, {}}});
      }));
      value = shortened(value * exact() + times_number(identity(n), c));
    }
    return find_pivots(value).rank() > repeated[0].degree() - repeated[1].degree();
  }

  const Operator& m_;
  Printing printing_;
  const SpaceUser& use_;
  double fields_;
  bool started_ = false;
  long extra_ = 0;
  std::vector<long> balance_;
  std::optional<long> twos_;
  Balls held_;
  long held_bits_ = 0;
  long asked_bits_ = 0;
  std::optional<Similarity> similarity_;
  double saved_ = 0;
  std::optional<Exacts> exact_;
  std::vector<std::pair<Exact, size_t>> nullities_;
  std::optional<ExactRoots> roots_;
  std::optional<std::vector<Eigenvalue>> exact_values_;
};

}  // namespace

Operator Operator::of(const Exacts& a) {
  Operator m{a.rows(), a.parts(), integer_bits(a), [a](long bits) { return cut_to_balls(a, bits); },
             [a] { return a; }};
  m.balanced = m.hermitian = !find_asymmetry(a);
  if (m.hermitian) m.zero_part = 1;
  if (!m.hermitian && a.cell(0, 0).zero() && a == -adjoint(a)) m.zero_part = 0;
  return m;
}

Spectrum find_spectrum(const Operator& m, Printing printing, Goal& goal, const SpaceUser& use) {
  SpectrumSearch search(m, printing, use);
  search.run(goal);
  return std::move(search.result);
}

}  // namespace sunzi::detail
