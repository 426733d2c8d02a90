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

Hardware make_rez9(std::function<bool()> stall);
Hardware make_tiny(std::function<bool()> stall);

}  // namespace sunzi::test
