// The paper's three graphs.
#pragma once

#include "study/studies.hpp"

namespace sunzi::study {

/// Adds them, and the tables of their points.
void add_graphs(Report& report);

}  // namespace sunzi::study
