// mpmath's numbers. An mpf holds the tuple (sign, mantissa, exponent, bits), and an mpc two of
// them. The mantissa is odd, and is an integer of mpmath's back end.
#pragma once

#include "calls.hpp"
#include "exact/dyadic.hpp"

namespace sunzi::python {

/// Throws std::invalid_argument for NaN, an infinity, or an exponent beyond the limit.
detail::Dyadic dyadic_of_mpf(nb::handle parts, detail::WordRoom& room);

class MpfWriter {
 public:
  explicit MpfWriter(nb::handle integer_type);
  /// The tuple, which is exact.
  nb::object operator()(detail::Dyadic x);

 private:
  nb::object integer(std::span<const detail::Word> words);

  nb::handle type_;
  bool gmpy_;
  nb::object from_bytes_;
  nb::object pattern_;  // an integer as long as any so far
  std::size_t pattern_words_ = 0;
  detail::WordRoom room_;
};

}  // namespace sunzi::python
