// The figures as Olsen's paper prints them. They are compared with, and never computed from.
#pragma once

#include "study/table.hpp"

namespace sunzi::study::published {

/// Each row starts with Q.
std::vector<Cells> table_2();
std::vector<Cells> table_3();
std::vector<Cells> table_5();

/// In percent, from the text: the error of equation 1b at Q = 8 and 14, and what equation 3 exceeds
/// for the Rez-9.
inline constexpr double estimate_error_8 = 7.2;
inline constexpr double estimate_error_14 = 12.6;
inline constexpr double rez9_efficiency = 95;

}  // namespace sunzi::study::published
