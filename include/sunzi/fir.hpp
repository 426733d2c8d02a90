// Causal filters with zero initial state: y[t] = Σ taps[k]·x[t − k], as many outputs as inputs.
#pragma once

#include "sunzi/number.hpp"

namespace sunzi {

/// In residues. Each output is one product sum, rounded once.
Array<Fixed> fir(const Array<Fixed>& taps, const Array<Fixed>& signal);

/// An exact filter for a signal that comes in pieces. It keeps one sample for each tap.
class Fir {
 public:
  /// A row or a column serves every channel. Otherwise there is a column for each channel.
  explicit Fir(const RationalMatrix& taps);

  /// The outputs for the next samples, which have one channel to a column.
  RationalMatrix operator()(const RationalMatrix& samples);

 private:
  RationalMatrix taps_;
  RationalMatrix history_;
};

}  // namespace sunzi
