// The integer converters, between GMP integers and residues. Both work on blocks of entries, in
// threads, as one product with a constant table.
#pragma once

#include <gmpxx.h>

#include <functional>
#include <span>

#include "alu/residues.hpp"
#include "convert/words.hpp"

namespace sunzi::detail {

/// Gives entry e: an integer that exists, or `spare` after setting it.
using IntegerSource = std::function<const mpz_class&(std::size_t e, mpz_class& spare)>;
/// Takes entry e, and may swap the value out.
using IntegerSink = std::function<void(std::size_t e, mpz_class& value)>;

/// For a loop over the values that is at e: GMP keeps their words elsewhere on the heap.
inline void prefetch_words(std::span<const mpz_class> values, std::size_t e, std::size_t word = 0) {
  constexpr std::size_t distance = 24;
  if (e + distance >= values.size()) return;
  const auto words = std::bit_cast<std::uintptr_t>(values[e + distance].get_mpz_t()->_mp_d);
  __builtin_prefetch(std::bit_cast<const void*>(words + word * sizeof(Word)));  // only a hint
}

/// Throws Overflow if a value is outside [−M/2, M/2).
Residues forward_integers(const SystemPtr& system, std::size_t count, const IntegerSource& source);
Residues forward_integers(const SystemPtr& system, std::span<const mpz_class> values);
Residues forward_integer(const SystemPtr& system, const mpz_class& value);

void reverse_integers(const Residues& x, const IntegerSink& sink);
void reverse_integers(const Residues& x, std::span<mpz_class> out);
/// Sets out[from.first] and those after it.
void set_integers(const Converted& from, std::span<mpz_class> out);

}  // namespace sunzi::detail
