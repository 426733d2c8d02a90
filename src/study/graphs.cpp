#include "study/graphs.hpp"

#include <cmath>

#include "format/modular.hpp"
#include "study/figures.hpp"

namespace sunzi::study {
namespace {

void add_growth(Report& report) {
  Table table{"graphs-1-2",
              "Graphs 1 and 2: the first p primes",
              {"p", "Q", "n_e", "n_e/log2(p)", "n_e^1.585", "binary digits", "2n_e/Q"}};
  Series digits{"residue digits, p"};
  Series bits{"binary bits, n"};
  Series estimate{"n/log₂ p, equation 1b", true};
  Series karatsuba{"Karatsuba, n^1.585", true};
  Series binary{"binary digits of Q bits, ⌈n/Q⌉"};
  Series multiply{"binary multiply in the model, 2n/Q", true};
  for (std::size_t p = 1; p <= 32; ++p) {
    const Figures x(detail::small_primes().first(p));
    const auto add = [&](Series& series, double y, int decimals) {
      series.points.push_back({x.p, y});
      return decimal(y, decimals);
    };
    table.rows.push_back(
        {add(digits, x.p, 0), decimal(x.q), add(bits, x.n, 2),
         add(estimate, x.estimated_digits(), 2), add(karatsuba, std::pow(x.n, 1.585), 1),
         add(binary, std::ceil(x.binary_digits()), 0), add(multiply, 2 * x.binary_digits(), 2)});
  }
  report.tables.push_back(table);
  const Axis across{"residue digits, p"};
  report.plots.push_back({"graph-1",
                          "Graph 1: a multiply, one bit or one residue digit a step",
                          across,
                          {"steps", Axis::Scale::powers_of_ten},
                          {digits, bits, estimate, karatsuba}});
  report.plots.push_back({"graph-2",
                          "Graph 2: digits of equal width, for equal range",
                          across,
                          {"digits, or steps"},
                          {digits, binary, estimate, multiply}});
}

void add_ratio(Report& report) {
  Table table{
      "graph-3", "Graph 3: every prime below 2^Q", {"Q", "log2(p)/Q", "log(p)/log(P)", "n_e/(pQ)"}};
  Plot plot{"graph-3",
            "Graph 3: residue digits gain on binary ones as they widen",
            {"digit width Q, bits"},
            {"ratio"},
            {{"log₂ p / Q"}, {"log p / log P"}, {"binary digits for each residue digit, n/(pQ)"}}};
  for (int q = 6; q <= 14; ++q) {
    const Figures x = natural_figures(q);
    Cells& row = table.rows.emplace_back(Cells{decimal(x.q)});
    for (const double y :
         {std::log2(x.p) / x.q, std::log(x.p) / std::log(x.largest), x.efficiency() / 100}) {
      plot.series[row.size() - 1].points.push_back({x.q, y});
      row.push_back(decimal(y, 4));
    }
  }
  report.tables.push_back(table);
  report.plots.push_back(plot);
}

}  // namespace

void add_graphs(Report& report) {
  add_growth(report);
  add_ratio(report);
}

}  // namespace sunzi::study
