#include "alu/normalise.hpp"

#include <cmath>

#include "alu/blocks.hpp"
#include "alu/extend.hpp"
#include "alu/magnitude.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {

using std::size_t;

void normalise(const System& system, Planes sums, double bound) {
  if (system.fraction_digits() == 0) return;
  const Kernels& lanes = kernels();
  const Normaliser& constants = system.normaliser();
  const Base& whole = *system.whole();
  const Planes whole_digits = sums.from(system.fraction_digits());

  // If W is even, a sum near M/2 rounds to W/2, which the whole digits cannot tell from −W/2.
  const bool may_reach_end = whole.even() && !system.all()->holds(bound + 1);
  PerEntry<Digit> signs(may_reach_end ? sums : Planes{nullptr, 1, 1});
  if (may_reach_end) find_signs(*system.all(), sums, bound, signs.data());

  // R = X mod F, in [−F/2, F/2), so Y = (X − R)/F is X/F rounded half up.
  const Scratch remainder(whole.size(), sums);
  PerEntry<Digit> ties(sums);
  const bool any_tie = extend(constants.fraction_to_whole, sums, remainder, ties.data()) &&
                       system.fraction()->even();
  lanes.subtract_multiply(whole.moduli(), whole_digits, remainder, constants.inverse, whole_digits);

  PerEntry<Digit> at_end(sums);
  if (extend(constants.whole_to_fraction, whole_digits, sums, at_end.data()) && may_reach_end) {
    for (size_t e = 0; e < sums.count; ++e) at_end[e] = signs[e] > 0 ? at_end[e] : Digit{0};
    lanes.multiply_add(system.fraction()->moduli(), at_end.small(), constants.whole_range, sums,
                       sums);
  }

  if (any_tie) {  // an even modulus shows the parity of Y, and an odd Y steps back down
    const Digit* const parity = sums.plane(constants.even_digit);
    Digit* const step = ties.data();
    for (size_t e = 0; e < sums.count; ++e) step[e] = static_cast<Digit>(step[e] & parity[e]);
    lanes.multiply_add(system.all()->moduli(), ties.small(), constants.minus_one, sums, sums);
  }
}

double normalised_bound(const System& system, double bound) {
  // |Y| ≤ |X|/F + 1/2
  const double exact = bound - system.fraction()->bits();
  return (exact > 40 ? exact : std::log2(std::exp2(exact) + 0.5)) + bits_slack;
}

Residues normalise(Residues sums) {
  const System& system = *sums.system();
  if (system.fraction_digits() == 0) return sums;
  for_blocks(sums.count(), system.digits(), table_work(system.digits()),
             [&](size_t first, size_t length) {
               expect_next_block(planes(sums), system.digits(), first, length);
               normalise(system, planes(sums).entries(first, length), sums.bound());
             });
  sums.set_bound(normalised_bound(system, sums.bound()));
  return sums;
}

}  // namespace sunzi::detail
