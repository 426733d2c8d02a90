// Between Python's numbers and exact ones.
#pragma once

#include "calls.hpp"
#include "exact/dyadic.hpp"

namespace sunzi::python {

/// A larger power of ten is not written out unless its digits are asked for.
inline constexpr long most_expanded_tens = 20'000;

/// Takes int, float, str, mpmath's mpf, SymPy's Float, and whatever `simplify` turns into one of
/// the first three or into (numerator, denominator, decimal exponent).
class EntryReader {
 public:
  EntryReader(nb::handle simplify, detail::Packer& packer) : simplify_(simplify), packer_(packer) {}
  detail::Packed operator()(nb::handle entry);

 private:
  bool is_mpf(nb::handle entry);

  nb::handle simplify_;
  detail::Packer& packer_;
  nb::object mpf_type_;
  nb::object other_type_;  // the last that was not
  nb::str mpf_name_{"_mpf_"};
};

nb::object to_python(const mpz_class& x);

/// To nearest with this many bits, ties to even, in the room or in the words of x.
detail::Dyadic to_binary(const detail::Packed& packed, long bits, mpz_class& room);

}  // namespace sunzi::python
