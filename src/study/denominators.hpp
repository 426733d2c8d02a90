// Which fractions a format holds exactly, beside binary fixed point of the same resolution.
#pragma once

#include "study/studies.hpp"

namespace sunzi::study {

void add_denominators(Report& report, const Format& format);

}  // namespace sunzi::study
