// Between GMP integers and words of 16 decimal digits.
#pragma once

#include <gmpxx.h>

#include <span>

#include "format/radix.hpp"

namespace sunzi::detail {

/// x = the number with these words.
void set_decimal_words(mpz_class& x, std::span<const Word> words);

/// Those of |x|, with no zero on top. Good until this thread's next call.
std::span<const Word> decimal_words_of(const mpz_class& x);

}  // namespace sunzi::detail
