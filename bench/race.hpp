// Times contenders in turns, because a shared machine's speed drifts, and keeps each one's best.
#pragma once

#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace sunzi::bench {

struct Contender {
  std::string name;
  std::function<void()> run;
  /// A peer that is over twice as slow as another after the first round runs no more.
  bool peer = false;
  /// Throws unless the last run's result is right. Called once, outside the timing.
  std::function<void()> check{};
  /// Called after each turn, outside the timing.
  std::function<void()> tidy{};
  double seconds = std::numeric_limits<double>::infinity();
};

/// Up to nine rounds, as time allows.
void race(std::vector<Contender>& contenders, int least_rounds = 3);

const Contender& fastest_peer(const std::vector<Contender>& contenders);

/// Throws std::runtime_error unless the results agree.
void require_agreement(bool agree, const std::string& who);

double geometric_mean(const std::vector<double>& ratios);

}  // namespace sunzi::bench
