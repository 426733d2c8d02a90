// Not public. The integers X behind every value, array and matrix, as digits.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <utility>

#include "sunzi/detail/storage.hpp"

namespace sunzi::detail {

class System;

[[noreturn]] void throw_no_format();

class Residues {
 public:
  /// No format and no entries, as after a move.
  Residues() = default;
  /// The digits are not set. `bound` must hold for what will be written.
  Residues(std::shared_ptr<const System> system, std::size_t count, double bound);

  Residues(const Residues& other);
  Residues(Residues&& other) noexcept
      : system_(std::move(other.system_)),
        count_(std::exchange(other.count_, 0)),
        stride_(other.stride_),
        storage_(std::move(other.storage_)),
        bound_(other.bound()) {}
  Residues& operator=(const Residues& other) { return *this = Residues(other); }
  Residues& operator=(Residues&& other) noexcept {
    system_ = std::move(other.system_);
    count_ = std::exchange(other.count_, 0);
    stride_ = other.stride_;
    storage_ = std::move(other.storage_);
    set_bound(other.bound());
    return *this;
  }
  ~Residues() = default;

  [[nodiscard]] bool has_format() const { return system_ != nullptr; }
  /// Throws std::invalid_argument if there is no format.
  [[nodiscard]] const std::shared_ptr<const System>& system() const {
    if (!system_) throw_no_format();
    return system_;
  }
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] Digit* data() { return storage_.data(); }
  [[nodiscard]] const Digit* data() const { return storage_.data(); }

  /// Every entry has |X| ≤ 2^bound. It is a note about the values and no part of them, so that
  /// any thread that measures a constant operand may store a better one.
  [[nodiscard]] double bound() const { return bound_.load(std::memory_order_relaxed); }
  void set_bound(double bound, bool measured = false) const {
    bound_.store(bound, std::memory_order_relaxed);
    measured_.store(measured, std::memory_order_release);
  }
  /// Whether measuring again would find nothing better.
  [[nodiscard]] bool measured() const { return measured_.load(std::memory_order_acquire); }

 private:
  std::shared_ptr<const System> system_;
  std::size_t count_ = 0;
  std::size_t stride_ = 0;
  Storage storage_;
  mutable std::atomic<double> bound_{0};
  mutable std::atomic<bool> measured_{false};
};

}  // namespace sunzi::detail
