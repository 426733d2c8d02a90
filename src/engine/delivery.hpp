// All that `sunzi rpu verilog` writes. The core alone is at the top, so that `*.sv` there is the
// core.
#pragma once

#include "engine/verilog.hpp"

namespace sunzi::rpu::detail {

/// Paths and texts.
NamedTexts delivered_files(const Format& format, const EngineOptions& options);

}  // namespace sunzi::rpu::detail
