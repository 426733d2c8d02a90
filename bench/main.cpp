// sunzi_bench [SUITE [N:BITS…]]
#include <fmt/format.h>

#include <cstdio>
#include <map>

#include "kernels/kernels.hpp"
#include "suites.hpp"
#include "sunzi/threads.hpp"

int main(int argc, char** argv) try {
  using namespace sunzi::bench;
  const std::map<std::string, void (*)(std::vector<Cell>)> suites{
      {"matmul", bench_matmul},   {"strassen", bench_strassen},
      {"shapes", bench_shapes},   {"growth", bench_growth},
      {"threads", bench_threads}, {"alu", bench_alu},
      {"fir", bench_fir},         {"io", bench_io},
      {"linalg", bench_linalg},   {"files", bench_files},
      {"types", bench_types}};
  const auto suite = suites.find(argc > 1 ? argv[1] : "matmul");
  std::vector<Cell> cells(static_cast<std::size_t>(std::max(argc - 2, 0)));
  bool usable = suite != suites.end();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    usable = usable && std::sscanf(argv[i + 2], "%zu:%zu", &cells[i].n, &cells[i].bits) == 2;
  }
  if (!usable) {
    fmt::print(stderr, "usage: scripts/bench [SUITE [N:BITS...]], where SUITE is one of:");
    for (const auto& known : suites) fmt::print(stderr, " {}", known.first);
    fmt::print(stderr, "\n");
    return 2;
  }
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  fmt::print("Sunzi on {}, beside {}\n\n", sunzi::detail::kernels().name, peer_version());
  sunzi::set_threads(1);
  suite->second(cells);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
