// The ranks of a job: the only code that sends anything.
#pragma once

#include <mpi.h>

#include <functional>
#include <span>
#include <stdexcept>

#include "message.hpp"
#include "sunzi/detail/storage.hpp"

namespace sunzi::cluster {

/// A run of rows, entries or digits.
struct Share {
  std::size_t first;
  std::size_t count;
};

/// An error that every rank has thrown at the same point, so that the job can go on.
class CommonFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Every member but `send` and `receive` is collective. Rank 0 is the leader.
class Ranks {
 public:
  explicit Ranks(MPI_Comm communicator);
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks() { MPI_Comm_free(&communicator_); }

  [[nodiscard]] std::size_t own() const { return own_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool leads() const { return own_ == 0; }
  /// Of `total` things. Shares differ by one at most, and the first is the largest.
  [[nodiscard]] Share share(std::size_t total, std::size_t rank) const;

  void send(const Message& message, std::size_t to);
  Message receive(std::size_t from);
  void broadcast(Message& message, std::size_t from);
  /// From the leader. The others sleep while they wait, which may be long.
  void announce(std::span<std::byte> bytes);
  /// The digits for and from each rank follow each other, with these counts.
  void exchange(const detail::Digit* out, std::span<const int> out_counts, detail::Digit* in,
                std::span<const int> in_counts);
  double largest(double value);
  double sum(double value);

  /// Runs a step that sends nothing. If it throws on any rank, all throw CommonFailure.
  void together(const std::function<void()>& step);
  /// Ends the whole job.
  [[noreturn]] void abort(const char* cause);

  /// Bytes that this rank has sent to others.
  double digit_bytes = 0;
  double number_bytes = 0;

 private:
  MPI_Comm communicator_ = MPI_COMM_NULL;
  std::size_t own_;
  std::size_t size_;
};

}  // namespace sunzi::cluster
