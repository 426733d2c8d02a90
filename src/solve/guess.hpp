// The first guess, in double precision. Nothing rests on it unchecked.
#pragma once

#include <cstddef>
#include <vector>

namespace sunzi::detail {

/// Row by row. For a matrix that is singular in doubles, the entries are huge or not finite.
std::vector<double> guess_inverse(const std::vector<double>& a, std::size_t order);

}  // namespace sunzi::detail
