// A clocked netlist of small gates, read from BLIF and simulated for 64 streams of inputs at once.
#pragma once

#include <array>
#include <cstdint>
#include <istream>
#include <map>
#include <string>
#include <vector>

namespace sunzi::study {

class Netlist {
 public:
  using Net = std::size_t;
  using Streams = std::uint64_t;  ///< one bit for each

  /// Throws std::runtime_error for anything but registers and gates of at most two inputs.
  explicit Netlist(std::istream& blif);

  /// The nets of a port, the lowest bit first.
  [[nodiscard]] std::vector<Net> port(const std::string& name) const;
  [[nodiscard]] std::size_t gates() const { return gates_.size(); }
  Streams& operator[](Net net) { return values_[net]; }

  struct Activity {
    std::uint64_t settled = 0;  ///< outputs of gates and registers that end with another value
    std::uint64_t all = 0;      ///< every change on the way, if each gate takes the same time
  };
  /// One rising edge, and all that follows from it. The inputs must not pass through gates.
  Activity clock();
  /// The gates on the longest path.
  [[nodiscard]] std::size_t levels() const;

 private:
  struct Gate {
    std::array<Net, 2> in{};
    Net out = 0;
    std::array<Streams, 4> table{};  ///< by in[0] + 2·in[1]
  };
  struct Register {
    Net in;
    Net out;
  };

  Net net(const std::string& name);
  /// Every gate answers once, to the values from before. Returns the changes.
  std::uint64_t step();

  std::map<std::string, Net> nets_;
  std::vector<Gate> gates_;
  std::vector<Register> registers_;
  std::vector<Streams> values_;
};

}  // namespace sunzi::study
