// Text files that the build compiles in, so that an installed Sunzi needs none beside it.
#pragma once

#include <span>
#include <string_view>

namespace sunzi::rpu::detail {

struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

/// rtl/*.sv
std::span<const EmbeddedFile> core_sources();
/// rtl/engine/*.sv, rtl/test/*.sv and driver/*
std::span<const EmbeddedFile> engine_sources();
std::span<const EmbeddedFile> testbench_sources();
std::span<const EmbeddedFile> driver_sources();
/// routines.s, alone
std::span<const EmbeddedFile> routine_sources();

}  // namespace sunzi::rpu::detail
