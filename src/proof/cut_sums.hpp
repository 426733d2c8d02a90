// Product sums of the middles of balls, in residues, each to a tolerance of its own.
//
// Rows, columns and inner indices are scaled, and each operand is cut to the bits that reach a
// result. Where one scaling cannot serve all tolerances, the result is split into blocks, and each
// keeps only the terms that matter to it.
#pragma once

#include <functional>

#include "exact/aligned.hpp"
#include "proof/balls.hpp"

namespace sunzi::detail {

/// The product of the integers of two binary matrices, if it is not computed in this process.
using IntegerProduct = std::function<RationalMatrix(const Aligned&, const Aligned&)>;

/// The tolerance of a cell that has no term.
inline constexpr long no_terms = -(1L << 62);

/// Each cell within 2^tolerance, with no radius. Most cells need about `bits` of their largest
/// term.
Balls cut_sums(const Balls& a, const Balls& b, const Grid<long>& tolerances, long bits,
               const IntegerProduct& elsewhere = {});

/// Middles as integers, each in a unit of its own.
class CutOperand {
 public:
  CutOperand(std::size_t rows, std::size_t columns) : entries_(rows, columns) {}

  /// The next entry is x/2^unit, rounded towards zero.
  void append(const Ball& x, long unit) {
    Packed& to = entries_[count_++];
    if (x.bits == 0 || x.top() <= unit) {
      to = {};
      return;
    }
    to = Packed::of(binary_form, x.bits, x.negative(), x.exponent - unit,
                    x.bits <= 64 ? x.words[0] : std::bit_cast<Word>(x.words));
    width_ = std::max(width_, x.top() - unit);
    ++nonzero_;
  }
  /// As the factor whose units go along that.
  Aligned aligned(Along along);

 private:
  Grid<Packed> entries_;
  std::vector<long> zeros_;
  std::size_t count_ = 0;
  std::size_t nonzero_ = 0;
  long width_ = 0;
};

}  // namespace sunzi::detail
