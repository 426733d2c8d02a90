// FLINT and Arb, 2.9 or 3.x. Only this file's source includes them, since their macros are many.
#pragma once

#include <gmpxx.h>

#include <string>
#include <vector>

#include "race.hpp"

namespace sunzi::bench {

using Integers = std::vector<mpz_class>;

std::string peer_version();

/// The n×n integer matrices of one cell. As fractions they stand for X/2^bits.
struct ProductCase {
  std::size_t n;
  std::size_t bits;
  Integers a;
  Integers b;
};

/// Every product routine that this FLINT has and that computes. Each checks itself against `exact`.
std::vector<Contender> product_peers(const ProductCase& problem, const Integers& exact);

/// nfloat's product at these bits, if this FLINT has it.
std::vector<Contender> float_peers(const ProductCase& problem, const Integers& exact,
                                   std::size_t bits);

/// The peers of solve (with the column b), inv, det or expm. They are nfloat's where there is
/// nfloat, and otherwise Arb's. Each checks its first entry.
std::vector<Contender> linalg_peers(const ProductCase& problem, const std::string& function,
                                    const mpq_class& first_entry);

}  // namespace sunzi::bench
