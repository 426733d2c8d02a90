// activity NETLIST [MODULUS…]: drives a product sum's gates with seeded uniform operands, checks
// every sum against GMP, and prints gates, levels, and toggles a clock without and with glitches.
// With no moduli, the sum is one binary word.
#include <gmpxx.h>

#include <fstream>
#include <iostream>
#include <span>
#include <stdexcept>

#include "netlist.hpp"

namespace {

using std::size_t;
using sunzi::study::Netlist;
using Nets = std::span<const Netlist::Net>;

constexpr size_t streams = 64;
constexpr size_t clocks_to_fill = 2;
constexpr size_t clocks_counted = 32;

/// A part of the datapath that sums by itself.
struct Lane {
  Nets a, b, sum;
  mpz_class modulus;
  mpz_class operand_limit;
  std::array<mpz_class, streams> expected{};
};

void put(Netlist& netlist, Nets nets, size_t stream, const mpz_class& value) {
  for (size_t i = 0; i < nets.size(); ++i) {
    const auto bit = static_cast<Netlist::Streams>(mpz_tstbit(value.get_mpz_t(), i));
    netlist[nets[i]] = (netlist[nets[i]] & ~(Netlist::Streams{1} << stream)) | bit << stream;
  }
}

mpz_class get(Netlist& netlist, Nets nets, size_t stream) {
  mpz_class value;
  for (size_t i = 0; i < nets.size(); ++i) {
    if ((netlist[nets[i]] >> stream & 1U) != 0) mpz_setbit(value.get_mpz_t(), i);
  }
  return value;
}

std::vector<Lane> lanes_of(Nets a, Nets b, Nets sum, std::span<char*> moduli) {
  if (moduli.empty()) return {{a, b, sum, mpz_class(1) << sum.size(), mpz_class(1) << a.size()}};
  const size_t width = sum.size() / moduli.size();
  std::vector<Lane> lanes;
  for (size_t i = 0; i < moduli.size(); ++i) {
    const auto digit = [&](Nets nets) { return nets.subspan(i * width, width); };
    lanes.push_back({digit(a), digit(b), digit(sum), mpz_class(moduli[i]), mpz_class(moduli[i])});
  }
  return lanes;
}

Netlist::Activity drive(Netlist& netlist, std::vector<Lane> lanes) {
  gmp_randclass random(gmp_randinit_mt);
  random.seed(1);
  Netlist::Activity total;
  for (size_t clock = 0; clock < clocks_to_fill + clocks_counted; ++clock) {
    for (const Lane& lane : lanes) {
      for (size_t s = 0; s < streams; ++s) {
        put(netlist, lane.a, s, random.get_z_range(lane.operand_limit));
        put(netlist, lane.b, s, random.get_z_range(lane.operand_limit));
      }
    }
    const Netlist::Activity activity = netlist.clock();
    if (clock >= clocks_to_fill)
      total = {total.settled + activity.settled, total.all + activity.all};
    // The sum is one clock behind the operands.
    for (Lane& lane : lanes) {
      for (size_t s = 0; s < streams; ++s) {
        if (get(netlist, lane.sum, s) != lane.expected[s])
          throw std::runtime_error("the netlist gave a wrong sum");
        lane.expected[s] += get(netlist, lane.a, s) * get(netlist, lane.b, s);
        lane.expected[s] %= lane.modulus;
      }
    }
  }
  return total;
}

}  // namespace

int main(int count, char** values) {
  const std::span arguments(values, static_cast<size_t>(count));
  if (count < 2) {
    std::cerr << "usage: activity NETLIST [MODULUS...]\n";
    return 2;
  }
  try {
    std::ifstream file(arguments[1]);
    if (!file) throw std::runtime_error("cannot read it");
    Netlist netlist(file);
    const auto a = netlist.port("a");
    const auto b = netlist.port("b");
    const auto sum = netlist.port("sum");
    const Netlist::Activity total = drive(netlist, lanes_of(a, b, sum, arguments.subspan(2)));
    constexpr size_t products = streams * clocks_counted;
    std::cout << netlist.gates() << ',' << netlist.levels() << ',' << total.settled / products
              << ',' << total.all / products << '\n';
  } catch (const std::exception& error) {
    std::cerr << "activity: " << arguments[1] << ": " << error.what() << '\n';
    return 1;
  }
}
