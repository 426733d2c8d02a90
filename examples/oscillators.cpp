// Steps a ring of 32 coupled oscillators 5,000 times, and converts only at the end.
//
// The step is the leapfrog rule's matrix, so its inverse is the same rule backwards in time.
// Running back to the start shows how much 10,000 products have lost: about 70 of the 77 digits are
// left.
#include <iostream>
#include <sunzi/sunzi.hpp>

namespace {

constexpr std::size_t masses = 32;

/// The state is the positions and then the velocities.
sunzi::Matrix leapfrog(const sunzi::Fixed& dt) {
  const sunzi::Format format = dt.format();
  sunzi::Matrix drift = sunzi::Matrix::identity(format, 2 * masses);
  sunzi::Matrix kick = drift;
  for (std::size_t i = 0; i < masses; ++i) {
    drift.set(i, masses + i, dt / 2);
    kick.set(masses + i, i, -3 * dt);
    kick.set(masses + i, (i + 1) % masses, dt);
    kick.set(masses + i, (i + masses - 1) % masses, dt);
  }
  return drift * kick * drift;
}

}  // namespace

int main() {
  const auto format = sunzi::Format::bits(8, 256);
  const sunzi::Fixed dt(format, "0.01");
  sunzi::Array<sunzi::Fixed> state(format, 2 * masses);
  state.set(0, 1);

  const sunzi::Matrix forward = leapfrog(dt);
  for (int step = 0; step < 5000; ++step) state = forward * state;
  std::cout << "first position at t = 50: " << state[0].to_string(60) << '\n';

  const sunzi::Matrix backward = leapfrog(-dt);
  for (int step = 0; step < 5000; ++step) state = backward * state;
  std::cout << "and back at t = 0: " << state[0].to_string(70) << '\n';
}
