// Small number theory for the set-up of constants.
#pragma once

#include <gmpxx.h>

#include <span>
#include <vector>

namespace sunzi::detail {

/// Every prime below 2^15, ascending.
std::span<const int> small_primes();

/// In: gcd(x, m) = 1. Out: in [0, m).
int inverse_modulo(int x, int m);

/// In: a prime that is 1 modulo 4. Out: in [0, m).
int root_of_minus_one(int m);

/// For each i, the product of all factors but the ith, modulo m, and last the product of all.
std::vector<int> cofactors_modulo(std::span<const int> factors, int m);

/// log₂|x|, with a relative error below 2^−50; −∞ for 0.
double log2_of(const mpz_class& x);

}  // namespace sunzi::detail
