// The calculator's numbers when no format is given: exact while they are rational and short, and
// balls otherwise. An operation throws Imprecise if the precision does not decide it.
#pragma once

#include <span>
#include <variant>

#include "calc/parser.hpp"
#include "exact/exacts.hpp"
#include "spectral/elementary.hpp"

namespace sunzi::detail::calc {

/// Exacts are 1×1.
using Value = std::variant<Exacts, Real>;

Value value_of(Exact x);

class Arithmetic {
 public:
  /// A ball around 0 that is narrower than `negligible` is taken to be 0.
  explicit Arithmetic(long bits, Bound negligible = {}) : bits_(bits), negligible_(negligible) {}

  Value operate(const Node& node, std::span<const Value> x);

  [[nodiscard]] Real real(const Value& x) const;
  /// −1, 0 or 1.
  int sign(const Value& x);
  [[nodiscard]] Value multiply(const Value& x, const Value& y) const;
  /// Ties to even.
  Value round(const Value& x);

  /// The largest number that was taken to be 0.
  [[nodiscard]] Bound assumed() const { return assumed_; }

 private:
  [[nodiscard]] Value add(const Value& x, const Value& y) const;
  [[nodiscard]] Value subtract(const Value& x, const Value& y) const;
  int compare(const Value& x, const Value& y) { return sign(subtract(x, y)); }
  Value reciprocal(const Value& x);
  Value floor(const Value& x);
  Value trunc(const Value& x);
  std::optional<mpz_class> whole(const Value& x);
  Value whole_function(const Node& node, std::span<const Value> x);
  Value power(const Value& x, const Value& y);
  Value square_root(const Value& x);
  Value elementary(Op op, const Value& x);
  Value inverse_function(Op op, const Value& x);

  long bits_;
  Bound negligible_;
  Bound assumed_;
};

}  // namespace sunzi::detail::calc
