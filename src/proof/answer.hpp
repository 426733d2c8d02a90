// A result while it is found. Correct rounding is unique, so each cell is settled by whichever
// attempt or route decides it first.
#pragma once

#include <functional>

#include "exact/exacts.hpp"
#include "proof/balls.hpp"
#include "proof/rounding.hpp"
#include "sunzi/linalg.hpp"

namespace sunzi::detail {

/// What an enclosure left open.
struct Shortfall {
  long bits = 0;           ///< that cells lack whose size shows
  bool doubts = false;     ///< some cell may be 0, or a tie
  bool underflow = false;  ///< some cell is 0 or below the exponents of results
};

class Answer {
 public:
  /// For all_digits, values are kept as they are set.
  Answer(std::size_t rows, std::size_t columns, std::size_t parts, const Target& target,
         Report& report);

  /// The cells that are not settled, ascending, as of the last `tidy`.
  [[nodiscard]] const Indices& open() const { return open_; }
  void tidy();
  [[nodiscard]] std::size_t row(std::size_t cell) const { return cell / (columns_ * parts_); }
  [[nodiscard]] std::size_t column(std::size_t cell) const { return cell / parts_ % columns_; }
  [[nodiscard]] std::size_t part(std::size_t cell) const { return cell % parts_; }
  [[nodiscard]] std::size_t digits() const { return target_.digits; }

  void set(std::size_t cell, const Packed& value);
  void set(std::size_t cell, Exact value);
  /// ±√square. In: not all_digits.
  void set_root(std::size_t cell, const Exact& square, bool negative);
  /// Settles all that are open.
  void set_all(const Exacts& values);
  /// Such a cell is never given as an unproven 0.
  void mark_nonzero(std::size_t cell) { states_[cell] = std::max(states_[cell], State::nonzero); }
  [[nodiscard]] bool is_nonzero(std::size_t cell) const { return states_[cell] == State::nonzero; }

  /// Settles the cells that their balls decide.
  Shortfall round(const Balls& x);

  /// If each open cell is below 10^(−2·digits) of the largest in its group, or that near to a tie
  /// and `ties` may be taken, takes them to be 0 or that tie, and counts them in the report.
  bool excuse(const Balls& x, bool ties, const std::function<std::size_t(std::size_t)>& group);

  Exacts finish() &&;

 private:
  enum class State : char { unknown, nonzero, settled };

  [[nodiscard]] Store& store(std::size_t cell) const { return *stores_[cell % parts_]; }
  void settle(std::size_t cell, const Packed& value);

  std::size_t rows_;
  std::size_t columns_;
  std::size_t parts_;
  Target target_;
  Report& report_;
  std::array<std::unique_ptr<Store>, 2> stores_;
  std::vector<State> states_;
  Indices open_;
};

}  // namespace sunzi::detail
