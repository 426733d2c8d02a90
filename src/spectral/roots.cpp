#include "spectral/roots.hpp"

#include <fmt/core.h>

namespace sunzi::detail {

using std::size_t;

ExactRoots::ExactRoots(const Polynomial& p) : repeated_(repeated_roots(p)) {
  for (size_t k = 0; k < repeated_.size(); ++k) {
    Polynomial f =
        k + 1 < repeated_.size() ? repeated_[k].over(repeated_[k + 1]).value() : repeated_[k];
    if (f.coefficients().front().zero()) {
      zeros_ = k + 1;
      f = Polynomial({f.coefficients().begin() + 1, f.coefficients().end()});
    }
    if (f.degree() > 0) factors_.push_back({RootDiscs(std::move(f)), k + 1});
  }
}

/// If the root's mirror image is a root too, it is the root itself, since no other is that near.
bool ExactRoots::Factor::is_on(size_t i, size_t part, const Exact& t) {
  const Polynomial& f = discs.polynomial();
  auto line =
      std::ranges::find_if(lines, [&](const Line& x) { return x.part == part && x.t == t; });
  if (line == lines.end())
    line = lines.insert(line, {part, t, f.over(common_divisor(f, f.mirrored(part, t))).value()});
  return line->others.degree() < f.degree() && discs.excludes(line->others, i);
}

bool ExactRoots::Factor::add_values(Printing printing, bool real, long wanted,
                                    std::vector<Eigenvalue>& all) {
  std::vector<Eigenvalue> own;
  for (size_t i = 0; i < discs.polynomial().degree(); ++i) {
    if (discs.centre(i).least() < discs.radius(i).scaled(wanted)) return false;
    Eigenvalue& x =
        own.emplace_back(Eigenvalue{discs.centre(i).ball(discs.radius(i)), multiplicity});
    if (real) x.value[1] = {};
    for (const size_t part : {0U, 1U}) {
      // The line must meet the disc, which a tie that is only near the root need not.
      const auto is_at = [&](const Exact& t) {
        return is_on(i, part, t) && is_near(x.value[part], t);
      };
      std::optional<Exact> printed = printing(x.value[part], is_at);
      if (!printed) return false;
      if (printed->zero()) x.value[part] = {};
      x.printed[part] = std::move(*printed);
    }
  }
  std::ranges::move(own, std::back_inserter(all));
  return true;
}

std::vector<Eigenvalue> ExactRoots::values(Printing printing, bool real, long bits) {
  std::vector<Eigenvalue> all;
  if (zeros_ > 0) all.push_back({Balls(1, 1, 2, Ball()), zeros_});
  const long wanted = std::max(bits, bits_in(printing.target) + 8);
  for (Factor& factor : factors_) {
    for (factor.bits = std::max(factor.bits, 96L);;) {
      const bool apart = factor.discs.refine(factor.bits);
      if (apart && factor.add_values(printing, real, wanted, all)) break;
      if (factor.bits > 16 * most_precision)
        throw std::length_error(
            fmt::format("the roots are so close that {} bits do not part them", factor.bits));
      factor.bits = apart && factor.bits < wanted ? factor.bits + wanted : 2 * factor.bits;
    }
  }
  return all;
}

double roots_work(size_t degree, long bits) {
  const auto n = static_cast<double>(degree);
  const double words = static_cast<double>(bits) / 64 + n / 16;
  return n * n * (25 + n / 2) * 4e4 + 10 * n * n * 300 * words * std::sqrt(words);
}

Exacts roots(const Exacts& coefficients, Goal& goal) {
  require_digits(goal.digits, false);
  if (coefficients.rows() != 1 && coefficients.columns() != 1) {
    throw std::invalid_argument(
        fmt::format("roots needs the coefficients in one row or column, not {}x{}",
                    coefficients.rows(), coefficients.columns()));
  }
  if (coefficients == RationalMatrix(coefficients.rows(), coefficients.columns()))
    throw std::domain_error("the polynomial is zero, so every number is a root");
  std::vector<Eigenvalue> values =
      ExactRoots(Polynomial::of(coefficients)).values({goal.target()}, false);
  sort_printed(values);
  return printed_column(values);
}

}  // namespace sunzi::detail
