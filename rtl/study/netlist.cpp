#include "netlist.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <numeric>
#include <sstream>
#include <stdexcept>

namespace sunzi::study {
namespace {

using std::size_t;
constexpr Netlist::Streams ones = ~Netlist::Streams{};

std::uint64_t changes(const std::vector<Netlist::Streams>& a,
                      const std::vector<Netlist::Streams>& b) {
  return std::transform_reduce(
      a.begin(), a.end(), b.begin(), std::uint64_t{}, std::plus(),
      [](auto x, auto y) { return static_cast<std::uint64_t>(std::popcount(x ^ y)); });
}

/// Whether a line of a truth table, such as "1-", covers the inputs that are the bits of `row`.
bool covers(const std::string& pattern, size_t row) {
  for (size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] == ((row >> i & 1U) != 0 ? '0' : '1')) return false;
  }
  return true;
}

}  // namespace

Netlist::Netlist(std::istream& blif) {
  for (std::string line; std::getline(blif, line);) {
    std::istringstream stream(line);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    if (words.empty() || line[0] == '#' || words[0] == ".model" || words[0] == ".end") continue;
    if (words[0] == ".inputs" || words[0] == ".outputs") {
      for (size_t i = 1; i < words.size(); ++i) net(words[i]);
    } else if (words[0] == ".latch" && words.size() >= 3) {
      registers_.push_back({net(words[1]), net(words[2])});
    } else if (words[0] == ".names" && words.size() >= 2 && words.size() <= 4) {
      Gate& gate = gates_.emplace_back();
      gate.out = net(words.back());
      for (size_t i = 1; i + 1 < words.size(); ++i) gate.in[i - 1] = net(words[i]);
    } else if (words.back() == "1" && line[0] != '.' && !gates_.empty()) {
      for (size_t row = 0; row < 4; ++row) {
        if (words.size() == 1 || covers(words[0], row)) gates_.back().table[row] = ones;
      }
    } else {
      throw std::runtime_error("not a register or a gate of two inputs: " + line);
    }
  }
  values_.resize(nets_.size());
  // Constants are set once, and are not gates.
  std::erase_if(gates_, [&](const Gate& gate) {
    const bool constant = std::ranges::count(gate.table, gate.table[0]) == 4;
    if (constant) values_[gate.out] = gate.table[0];
    return constant;
  });
  while (step() != 0) continue;
}

Netlist::Net Netlist::net(const std::string& name) {
  return nets_.try_emplace(name, nets_.size()).first->second;
}

std::vector<Netlist::Net> Netlist::port(const std::string& name) const {
  std::vector<Net> bits;
  for (;;) {
    const auto found = nets_.find(name + "[" + std::to_string(bits.size()) + "]");
    if (found == nets_.end()) break;
    bits.push_back(found->second);
  }
  if (bits.empty()) throw std::runtime_error("the netlist has no port " + name);
  return bits;
}

std::uint64_t Netlist::step() {
  const std::vector<Streams> before = values_;
  for (const Gate& gate : gates_) {
    const Streams a = before[gate.in[0]];
    const Streams b = before[gate.in[1]];
    values_[gate.out] = (~b & ((~a & gate.table[0]) | (a & gate.table[1]))) |
                        (b & ((~a & gate.table[2]) | (a & gate.table[3])));
  }
  return changes(before, values_);
}

Netlist::Activity Netlist::clock() {
  const std::vector<Streams> before = values_;
  for (const Register& r : registers_) values_[r.out] = before[r.in];
  Activity activity;
  activity.all = changes(before, values_);
  while (const std::uint64_t count = step()) activity.all += count;
  activity.settled = changes(before, values_);
  return activity;
}

size_t Netlist::levels() const {
  std::vector<size_t> level(values_.size());
  for (bool grew = true; grew;) {
    grew = false;
    for (const Gate& gate : gates_) {
      const size_t after = std::max(level[gate.in[0]], level[gate.in[1]]) + 1;
      grew = grew || after > level[gate.out];
      level[gate.out] = after;
    }
  }
  return std::ranges::max(level);
}

}  // namespace sunzi::study
