// The reduced row echelon form of [A B], exactly: which columns of A are the first independent
// ones, and which combinations of them give the others.
//
// It is proven when the primes pass Hadamard's bound, or earlier if they show short fractions that
// an exact product confirms. No prime has to be lucky.
#pragma once

#include "modular/images.hpp"
#include "modular/integer_form.hpp"

namespace sunzi::detail {

class Reduction {
 public:
  /// Takes the first primes. In: if there is a B, A is square, and proven regular before `advance`.
  explicit Reduction(Exacts a, Exacts b = {});

  /// Whether it is proven after about that much more work.
  bool advance(double work);

  /// Until then, the rank may be larger.
  [[nodiscard]] const Pivots& pivots() const { return images_.pivots(); }
  /// The columns of [A B] that have no pivot.
  [[nodiscard]] Indices others() const {
    return indices(form_.lines.columns.size(), pivots().columns);
  }

  /// The entries of the combinations are numbered row by row, with a column for each of the others.
  /// For each part of these, whether it is known not to be 0.
  [[nodiscard]] std::vector<bool> nonzero(const Indices& entries) const {
    return images_.nonzero(entries);
  }
  /// Each part of an entry of A⁻¹·B is 0 or at least this large.
  [[nodiscard]] Bound least(std::size_t row, std::size_t column) const;
  /// Calls take(k, part, value) for the kth of these entries. In: proven.
  void values(const Indices& entries,
              const std::function<void(std::size_t, std::size_t, Exact)>& take) const;
  /// In: proven.
  [[nodiscard]] Exacts combinations() const;

 private:
  [[nodiscard]] double bound() const { return form_.minor_bits(pivots().rank() + 1); }
  [[nodiscard]] std::optional<Exacts> guess() const;
  [[nodiscard]] bool confirms(const Exacts& x) const;

  Exacts a_;
  Exacts b_;
  IntegerForm form_;
  Images images_;
  double full_bound_;
  double guessed_at_ = 0;
  std::optional<Exacts> confirmed_;
};

/// The terms of an elimination with that many pivots.
double elimination_terms(std::size_t rows, std::size_t columns, std::size_t pivots);

/// What the exact route costs for a matrix of that order and `sides` more columns, whose entries
/// have these bits as integers, and for that many values.
double exact_work(std::size_t order, std::size_t sides, std::size_t parts, double bits,
                  std::size_t values);

}  // namespace sunzi::detail
