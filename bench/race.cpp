#include "race.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace sunzi::bench {
namespace {

class LastTime : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    seconds = runs.front().real_accumulated_time / static_cast<double>(runs.front().iterations);
  }
  double seconds = 0;
};

double time_once(const Contender& contender) {
  benchmark::ClearRegisteredBenchmarks();
  benchmark::RegisterBenchmark(contender.name.c_str(),
                               [&](benchmark::State& state) {
                                 while (state.KeepRunning()) contender.run();
                               })
      ->MinTime(0.02)
      ->UseRealTime();
  LastTime reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter, "all");
  return reporter.seconds;
}

}  // namespace

void race(std::vector<Contender>& contenders, int least_rounds) {
  double spent = 0;
  for (int round = 0; round < least_rounds || (round < 9 && spent < 10); ++round) {
    for (Contender& contender : contenders) {
      if (round > 0 && contender.peer && contender.seconds > 2 * fastest_peer(contenders).seconds)
        continue;
      const double seconds = time_once(contender);
      contender.seconds = std::min(contender.seconds, seconds);
      spent += seconds;
      if (round == 0 && contender.check) contender.check();
      if (contender.tidy) contender.tidy();
    }
  }
}

const Contender& fastest_peer(const std::vector<Contender>& contenders) {
  return *std::ranges::min_element(contenders, {}, [](const Contender& c) {
    return c.peer ? c.seconds : std::numeric_limits<double>::infinity();
  });
}

void require_agreement(bool agree, const std::string& who) {
  if (!agree) throw std::runtime_error("the results disagree: " + who);
}

double geometric_mean(const std::vector<double>& ratios) {
  double sum = 0;
  for (const double ratio : ratios) sum += std::log(ratio);
  return std::exp(sum / static_cast<double>(ratios.size()));
}

}  // namespace sunzi::bench
