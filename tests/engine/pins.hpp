// The ports of a Verilated engine. The build compiles pins.cpp.in once for each design.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace sunzi::test {

// clang-format off
#define SUNZI_ENGINE_INPUTS(X) \
  X(aclk) X(aresetn) X(s_axi_awaddr) X(s_axi_awvalid) X(s_axi_wdata) X(s_axi_wstrb) X(s_axi_wvalid) \
  X(s_axi_bready) X(s_axi_araddr) X(s_axi_arvalid) X(s_axi_rready) X(s_axis_tdata) \
  X(s_axis_tvalid) X(m_axis_tready)
#define SUNZI_ENGINE_OUTPUTS(X) \
  X(s_axi_awready) X(s_axi_wready) X(s_axi_bresp) X(s_axi_bvalid) X(s_axi_arready) X(s_axi_rdata) \
  X(s_axi_rresp) X(s_axi_rvalid) X(s_axis_tready) X(m_axis_tdata) X(m_axis_tuser) X(m_axis_tlast) \
  X(m_axis_tvalid) X(irq)
// clang-format on

struct Pins {
#define SUNZI_PIN(name) std::uint32_t name = 0;
  SUNZI_ENGINE_INPUTS(SUNZI_PIN)
  SUNZI_ENGINE_OUTPUTS(SUNZI_PIN)
#undef SUNZI_PIN
  std::function<void(Pins&)> simulate;

  void eval() { simulate(*this); }
};

struct VerilatedEngine {
  std::string format;
  std::size_t lanes;
  std::size_t terms;
  /// Every bit starts at random, from a seed above 0.
  Pins (*make)(int seed);
};

inline std::vector<VerilatedEngine>& verilated_engines() {
  static std::vector<VerilatedEngine> all;
  return all;
}

}  // namespace sunzi::test
