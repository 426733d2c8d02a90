// The commands with proven digits.
#include "commands.hpp"
#include "front/proven.hpp"

namespace sunzi::cli {

void add_linalg(Command root) {
  for (const detail::Function& function : detail::catalogue()) {
    if (!function.group.empty()) add_proven(root, function);
  }
}

}  // namespace sunzi::cli
