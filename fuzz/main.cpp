// libFuzzer's entry, for the target that SUNZI_FUZZ names.
#include <cstdint>

#include "sunzi/memory.hpp"
#include "targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto target = [] {
    sunzi::set_memory_limit(1'000'000'000);
    const char* const chosen = std::getenv("SUNZI_FUZZ");
    return sunzi::fuzz::targets.at(chosen != nullptr ? chosen : "matrix");
  }();
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
