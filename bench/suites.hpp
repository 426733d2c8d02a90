// The benchmarks. Each prints a Markdown table.
#pragma once

#include <cstddef>
#include <vector>

#include "peers.hpp"

namespace sunzi::bench {

struct Cell {
  std::size_t n;
  std::size_t bits;
};

/// Uniform in (−2^bits, 2^bits), the same in every run.
Integers random_integers(std::size_t count, std::size_t bits, unsigned long seed);

/// Each runs its usual cells if it is given none.
void bench_matmul(std::vector<Cell> cells);
void bench_files(std::vector<Cell> cells);
void bench_strassen(std::vector<Cell> cells);
void bench_shapes(std::vector<Cell> cells);
void bench_growth(std::vector<Cell> cells);
void bench_threads(std::vector<Cell> cells);
void bench_linalg(std::vector<Cell> cells);
void bench_types(std::vector<Cell> cells);
void bench_fir(std::vector<Cell> cells);
void bench_io(std::vector<Cell> cells);
void bench_alu(std::vector<Cell> cells);

}  // namespace sunzi::bench
