// The Bus of a core that Verilator has compiled. sunzi.hpp does not include this header.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <utility>

#include "sunzi/rpu.hpp"

namespace sunzi::rpu {

/// An AXI4-Lite master for Verilator's model of sunzi_rpu. It resets the model and drives its
/// clock.
template <class Model>
class VerilatedBus : public Bus {
 public:
  /// In each clock for which `stall` is true, a channel of the master holds back.
  explicit VerilatedBus(
      Model& model, std::function<bool()> stall = [] { return false; })
      : core_(model), stall_(std::move(stall)) {
    core_.s_axi_awvalid = core_.s_axi_wvalid = core_.s_axi_arvalid = 0;
    core_.s_axi_bready = core_.s_axi_rready = 0;
    core_.s_axi_wstrb = 0xF;
    core_.aresetn = 0;
    settle();
    rise();
    core_.aresetn = 1;
  }

  std::uint32_t read(std::uint32_t address) override {
    core_.s_axi_araddr = static_cast<std::uint16_t>(address);
    for (bool asked = false;;) {
      core_.s_axi_arvalid = !asked && (core_.s_axi_arvalid || !stall_());
      core_.s_axi_rready = !stall_();
      settle();
      asked = asked || (core_.s_axi_arvalid && core_.s_axi_arready);
      const bool answered = core_.s_axi_rvalid && core_.s_axi_rready;
      const std::uint32_t value = core_.s_axi_rdata;
      const bool refused = core_.s_axi_rresp != 0;
      rise();
      if (answered && refused) throw std::runtime_error("the core refused a read");
      if (answered) return value;
    }
  }

  void write(std::uint32_t address, std::uint32_t value) override {
    core_.s_axi_awaddr = static_cast<std::uint16_t>(address);
    core_.s_axi_wdata = value;
    for (bool addressed = false, sent = false;;) {
      core_.s_axi_awvalid = !addressed && (core_.s_axi_awvalid || !stall_());
      core_.s_axi_wvalid = !sent && (core_.s_axi_wvalid || !stall_());
      core_.s_axi_bready = !stall_();
      settle();
      addressed = addressed || (core_.s_axi_awvalid && core_.s_axi_awready);
      sent = sent || (core_.s_axi_wvalid && core_.s_axi_wready);
      const bool answered = core_.s_axi_bvalid && core_.s_axi_bready;
      const bool refused = core_.s_axi_bresp != 0;
      rise();
      if (answered && refused) throw std::runtime_error("the core refused a write");
      if (answered) return;
    }
  }

 private:
  void settle() {
    core_.aclk = 0;
    core_.eval();
  }

  void rise() {
    core_.aclk = 1;
    core_.eval();
  }

  Model& core_;
  std::function<bool()> stall_;
};

}  // namespace sunzi::rpu
