#include "engine/jobs.hpp"

#include "support/parallel.hpp"
#include "support/progress.hpp"

namespace sunzi::rpu::detail {
namespace {

using std::size_t;
using sunzi::detail::IntegerMatrix;

void run_job(const EngineDesign& design, const IntegerMatrix& a, const IntegerMatrix& b,
             size_t first_row, size_t first_column, sunzi::detail::Shape shape, EngineProduct& c) {
  EngineModel engine(design, shape);
  std::vector<Word> input;  // what is left of an operand, with its next word last
  std::vector<Word> output;
  size_t sent = 0;
  size_t received = 0;
  while (!engine.is_done()) {
    if (input.empty() && sent < (shape.columns + shape.rows) * shape.inner) {
      const size_t line = sent / shape.inner;
      const size_t k = sent++ % shape.inner;
      input = to_words(
          line < shape.columns ? b(k, first_column + line) : a(first_row + line - shape.columns, k),
          design.operand_words);
    }
    const bool taken = engine.is_ready();
    const std::optional<Beat> beat = engine.offered();
    engine.clock(input.empty() ? std::nullopt : std::optional(input.back()), true);
    if (taken) input.pop_back();
    if (!beat) continue;
    output.insert(output.begin(), beat->data);
    if (output.size() < design.result_words) continue;
    const size_t i = first_row + received / shape.columns;
    const size_t j = first_column + received++ % shape.columns;
    c.results(i, j) = from_words(output);
    if (beat->overflow) c.overflows.push_back(i * b.columns + j);
    output.clear();
    if (j == first_column) sunzi::detail::report_progress("running the engine's model", 0);
  }
  ++c.jobs;
  c.clocks += engine.clocks();
}

}  // namespace

std::vector<Word> stream_words(const mpz_class& x, size_t count) {
  std::vector<Word> words = to_words(x, count);
  std::ranges::reverse(words);
  return words;
}

EngineProduct engine_product(const EngineDesign& design, const IntegerMatrix& a,
                             const IntegerMatrix& b) {
  EngineProduct c{{a.rows, b.columns}};
  const size_t width =
      sunzi::detail::even_run(b.columns, design.most_columns(a.columns), design.lanes);
  for (size_t j = 0; j < b.columns; j += width) {
    const sunzi::detail::Lap lap(j, b.columns);
    for (size_t i = 0; i < a.rows; i += most_job_side) {
      run_job(design, a, b, i, j,
              {std::min(most_job_side, a.rows - i), a.columns, std::min(width, b.columns - j)}, c);
    }
  }
  std::ranges::sort(c.overflows);
  return c;
}

}  // namespace sunzi::rpu::detail
