// Ball matrices, real or complex: each cell has an exponent and a radius of its own. Products are
// computed in residues, and sums join them on the binary side of the converters.
#pragma once

#include "proof/ball.hpp"
#include "proof/bounds.hpp"
#include "proof/doubles.hpp"

namespace sunzi::detail {

using Balls = Grid<Ball>;

/// With make(i, c, packer) as cell c of row i, in threads. Each has about that many bits.
template <class Make>
Balls generated(std::size_t rows, std::size_t columns, std::size_t parts, long bits,
                const Make& make) {
  Balls x(rows, columns, parts);
  if (x.size() == 0) return x;
  const std::size_t width = x.width();
  const auto words = static_cast<std::size_t>(std::max(bits, 0L)) / 64 + 1;
  const auto arena = std::make_shared<Arena>();
  arena->expect(x.size() * words);
  const std::size_t run = ceil_div(tuning::ball_run, width);
  parallel_for(
      ceil_div(rows, run), tuning::ball_word_work * static_cast<double>(x.size() * (words + 8)),
      [&](std::size_t task) {
        Packer packer(*arena,
                      std::min(std::min(run, rows) * width * words, tuning::packer_run_words));
        for (std::size_t i = task * run; i < std::min(rows, (task + 1) * run); ++i) {
          Ball* const row = &x(i, 0);
          for (std::size_t c = 0; c < width; ++c) row[c] = make(i, c, packer);
        }
      });
  x.owners.push_back(arena);
  return x;
}

Balls identity_balls(std::size_t order, std::size_t parts = 1);
/// The 1×1 matrix x·2^twos.
Balls single_ball(double x, long twos = 0);
/// The middles, with sizes below 2^least_double_twos as 0. In: below 2^400.
Doubles doubles_of(const Balls& a);

Bounds radii(const Balls& a);
/// Of every number in each ball.
Bounds sizes(const Balls& a);
/// With no radii.
Balls middles(Balls a);
/// With these added to the radii.
Balls widened(Balls a, const Bounds& more);
Balls widened(Balls a, Bound more);

Balls operator-(Balls a);
Balls conjugate(Balls a);
Balls adjoint(const Balls& a);
Balls scaled(Balls a, long twos);
/// Entry (i, j) times 2^(sign·(rows[i] + columns[j])). An empty list stands for zeros.
Balls scaled(Balls a, std::span<const long> rows, std::span<const long> columns, long sign = 1);

/// Each cell gains an error of about 2^−bits of its terms.
Balls sum(const Balls& a, const Balls& b, long bits);

/// Of the 1×1 matrix; nothing if it may be 0.
std::optional<Balls> reciprocal(const Balls& x, long bits);
/// 1/√x of the real part of the 1×1 matrix; nothing unless that is positive.
std::optional<Balls> reciprocal_root(const Balls& x, long bits);

}  // namespace sunzi::detail
