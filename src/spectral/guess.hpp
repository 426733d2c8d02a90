// Eigenvalues and eigenvectors in doubles. Nothing rests on them unchecked.
#pragma once

#include "proof/doubles.hpp"

namespace sunzi::detail {

struct SpectrumGuess {
  Doubles values;   ///< in a row, with the parts of the vectors
  Doubles vectors;  ///< in columns, of length 1
};

/// Unless the matrix is taken for Hermitian, the result is complex, and is that of the matrix with
/// a little seeded noise, so that a Jordan block has independent vectors. In: entries up to 1.
std::optional<SpectrumGuess> guess_spectrum(const Doubles& a, bool hermitian);

}  // namespace sunzi::detail
