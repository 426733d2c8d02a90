// The exact product of GMP integers of any width, which are read and written in place.
#pragma once

#include "exact/exact_matrix.hpp"
#include "exact/scaling.hpp"

namespace sunzi::detail {

/// The integers as an aligned matrix, for as long as they stay as they are.
class BorrowedIntegers {
 public:
  BorrowedIntegers(std::span<const mpz_class> values, std::size_t rows, std::size_t columns);
  explicit BorrowedIntegers(const IntegerMatrix& a)
      : BorrowedIntegers(a.entries, a.rows, a.columns) {}

  [[nodiscard]] const Aligned& aligned() const { return aligned_; }

 private:
  Buffer<Packed> entries_;
  Aligned aligned_;
};

/// Cuts wide operands into slices of so many words. For 0 it takes the cheapest, or the sparse
/// product if that is cheaper still.
IntegerMatrix integer_product(const IntegerMatrix& a, const IntegerMatrix& b,
                              std::size_t slice_words = 0);

/// The same into a matrix of the right shape, whose memory is used again.
void integer_product(const IntegerMatrix& a, const IntegerMatrix& b, IntegerMatrix& c,
                     std::size_t slice_words = 0);

/// In threads. x holds the first slices.
void reverse_slices(const Base& base, ConstPlanes x, Slices slices, std::span<mpz_class> out);

}  // namespace sunzi::detail
