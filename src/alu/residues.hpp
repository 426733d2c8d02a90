// Views of Residues as planes, and moving entries between them.
#pragma once

#include <cstddef>
#include <limits>

#include "format/system.hpp"
#include "sunzi/detail/residues.hpp"

namespace sunzi::detail {

/// The bound of values that are all zero.
inline constexpr double zero_bound = -std::numeric_limits<double>::infinity();

inline Planes planes(Residues& x) { return {x.data(), x.stride(), x.count()}; }
inline ConstPlanes planes(const Residues& x) { return {x.data(), x.stride(), x.count()}; }
inline const Base& base_of(const Residues& x) { return *x.system()->all(); }

/// Throws std::invalid_argument if the formats differ.
void require_same_format(const System& a, const System& b);
inline void require_same_format(const Residues& a, const Residues& b) {
  require_same_format(*a.system(), *b.system());
}
void require_same_size(const Residues& a, const Residues& b);

/// Throws Overflow, naming the format and its limits. `what` is the thing that does not fit.
[[noreturn]] void throw_overflow(const System& system, std::string_view what);

Residues zeros(const SystemPtr& system, std::size_t count);

/// x itself if it has that count, or else that many copies of the single x.
Residues broadcast(const Residues& x, std::size_t count);

/// The entries first … first + count − 1 of x.
Residues take(const Residues& x, std::size_t first, std::size_t count);

/// Overwrites the entries of x from `first` on with `values`, which have the same format.
void put(Residues& x, std::size_t first, const Residues& values);

bool same_digits(std::size_t digits, ConstPlanes a, ConstPlanes b);

}  // namespace sunzi::detail
