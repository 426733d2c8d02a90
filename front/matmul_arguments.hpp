// The arguments of matmul.
#pragma once

#include "matrix_job.hpp"

namespace sunzi::cli {

Command add_matmul_arguments(Command root, std::vector<std::string>& files, bool& exact,
                             MatrixJob& job);

using Sides = std::pair<std::size_t, std::size_t>;
/// Throws std::invalid_argument, naming the files, unless their matrices can be multiplied.
void require_factors(const std::string& first, Sides a, const std::string& second, Sides b);

}  // namespace sunzi::cli
