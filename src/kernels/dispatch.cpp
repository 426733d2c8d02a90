// Chooses the CPU path, once.
#include <fmt/core.h>

#include <atomic>
#include <cstdlib>
#include <stdexcept>
#include <string>

#include "kernels/paths.hpp"

namespace sunzi::detail {
namespace {

std::atomic<const Kernels*> chosen{nullptr};

}  // namespace

std::span<const Kernels* const> available_kernels() {
  static const std::vector<const Kernels*> paths = [] {
    auto all = vector_kernels(has_fused_step);
    all.push_back(&portable_kernels());
    return all;
  }();
  return paths;
}

void use_kernels(std::string_view name) {
  std::string names;
  for (const Kernels* path : available_kernels()) {
    if (path->name == name) {
      chosen = path;
      return;
    }
    names += fmt::format("{}{}", names.empty() ? "" : ", ", path->name);
  }
  throw std::invalid_argument(
      fmt::format("SUNZI_KERNEL={} is not a path that this CPU runs; use one of: {}", name, names));
}

const Kernels& kernels() {
  if (chosen.load(std::memory_order_acquire) == nullptr) {
    const char* name = std::getenv("SUNZI_KERNEL");
    use_kernels(name != nullptr && *name != '\0' ? name : available_kernels().front()->name);
  }
  return *chosen.load(std::memory_order_acquire);
}

}  // namespace sunzi::detail
