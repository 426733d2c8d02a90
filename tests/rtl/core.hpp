// The Verilated core of one format. The build compiles core.cpp.in once for each.
#pragma once

#include <functional>
#include <memory>

#include "sunzi/rpu.hpp"

namespace sunzi::test {

struct Hardware {
  std::shared_ptr<rpu::Bus> bus;
  std::function<bool()> interrupt;
};

/// Every bit that has no initial value starts at random, from a seed above 0.
Hardware make_rez9(int seed, std::function<bool()> stall);
Hardware make_tiny(int seed, std::function<bool()> stall);

}  // namespace sunzi::test
