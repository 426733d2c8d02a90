// The clocks of single operations on seeded operands, with each result checked.
#pragma once

#include "study/rig.hpp"

namespace sunzi::study {

struct Operations {
  explicit Operations(Rig& rig);

  double add, subtract, multiply, multiply_fractions, compare;
  double integer_in, fraction_in, integer_out, fraction_out;
  double divide;            ///< an integer of the full width by one of half the width
  double quotient_bits;     ///< of that division
  double divide_fractions;  ///< both from 1/2 to 1
};

}  // namespace sunzi::study
