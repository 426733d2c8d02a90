// The clocks of single operations on seeded operands, with each result checked.
#pragma once

#include "study/rig.hpp"

namespace sunzi::study {

/// Only the divisions depend on their operands.
struct Division {
  double usual;
  double worst;  ///< that a search found
};

struct Operations {
  explicit Operations(Rig& rig);

  double add, subtract, multiply, multiply_fractions, compare;
  double integer_in, fraction_in, integer_out, fraction_out;
  Division divide, divide_fractions;
};

/// Of one `fmul`.
double multiply_clocks(Rig& rig);

}  // namespace sunzi::study
