// Sunzi's own exception. Every other error is one of the standard library's.
#pragma once

#include <stdexcept>

namespace sunzi {

/// A result does not fit its format. Nothing has wrapped around, and no operand has changed.
class Overflow : public std::overflow_error {
 public:
  using std::overflow_error::overflow_error;
};

}  // namespace sunzi
