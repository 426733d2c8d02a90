// A product sum that is built term by term, and rounded once.
#pragma once

#include <cstddef>

#include "sunzi/number.hpp"

namespace sunzi {

namespace detail {
/// The sum in `value` is scaled by F², in `format` or a widened form of it.
void accumulate(const Format& format, Value& value, bool array, bool subtract, const Operand& a,
                const Operand& b);
Value accumulated(const Format& format, const Value& sum);
}  // namespace detail

/// T is Fixed, or Array<Fixed> for many sums at once. Terms and partial sums may be of any size;
/// only the final sum must be below the format's largest safe product.
template <detail::IsFractional T = Fixed>
class Accumulator {
 public:
  explicit Accumulator(const Format& format) requires detail::Element<T>
      : format_(format), sum_(detail::zero_value(format, 1)) {}
  Accumulator(const Format& format, std::size_t size) requires detail::IsArray<T>
      : format_(format), sum_(detail::zero_value(format, size)) {}

  /// Adds a·b, or a alone.
  template <detail::Argument A, detail::Argument B = int>
  requires std::same_as<detail::Result<T, A, B>, T>
  void add(const A& a, const B& b = 1) {
    detail::accumulate(format_, sum_, detail::IsArray<T>, false, detail::operand(a),
                       detail::operand(b));
  }

  template <detail::Argument A, detail::Argument B = int>
  requires std::same_as<detail::Result<T, A, B>, T>
  void subtract(const A& a, const B& b = 1) {
    detail::accumulate(format_, sum_, detail::IsArray<T>, true, detail::operand(a),
                       detail::operand(b));
  }

  /// To nearest, ties to even. More terms may follow.
  [[nodiscard]] T result() const { return detail::wrap<T>(detail::accumulated(format_, sum_)); }

 private:
  Format format_;
  detail::Value sum_;
};

}  // namespace sunzi
