#include "ranks.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <numeric>
#include <thread>
#include <vector>

namespace sunzi::cluster {
namespace {

using std::size_t;

int mpi_count(size_t count) {
  if (count > INT32_MAX) throw std::length_error("a message between ranks is over 2 GB");
  return static_cast<int>(count);
}

std::vector<int> offsets_of(std::span<const int> counts) {
  mpi_count(std::accumulate(counts.begin(), counts.end(), size_t{0}));
  std::vector<int> offsets(counts.size());
  std::exclusive_scan(counts.begin(), counts.end(), offsets.begin(), 0);
  return offsets;
}

}  // namespace

Ranks::Ranks(MPI_Comm communicator) {
  MPI_Comm_dup(communicator, &communicator_);
  MPI_Comm_set_errhandler(communicator_, MPI_ERRORS_ARE_FATAL);
  int own = 0;
  int size = 0;
  MPI_Comm_rank(communicator_, &own);
  MPI_Comm_size(communicator_, &size);
  own_ = static_cast<size_t>(own);
  size_ = static_cast<size_t>(size);
}

Share Ranks::share(size_t total, size_t rank) const {
  const size_t larger = total % size_;
  return {total / size_ * rank + std::min(rank, larger), total / size_ + (rank < larger ? 1 : 0)};
}

void Ranks::send(const Message& message, size_t to) {
  // Synchronous, so that no rank piles up messages that it has not asked for yet.
  MPI_Ssend(message.bytes.data(), mpi_count(message.bytes.size()), MPI_BYTE, mpi_count(to), 0,
            communicator_);
  number_bytes += static_cast<double>(message.bytes.size());
}

Message Ranks::receive(size_t from) {
  MPI_Status status;
  int size = 0;
  MPI_Probe(mpi_count(from), 0, communicator_, &status);
  MPI_Get_count(&status, MPI_BYTE, &size);
  Message message;
  message.bytes.resize(static_cast<size_t>(size));
  MPI_Recv(message.bytes.data(), size, MPI_BYTE, mpi_count(from), 0, communicator_, &status);
  return message;
}

void Ranks::broadcast(Message& message, size_t from) {
  int size = mpi_count(message.bytes.size());
  MPI_Bcast(&size, 1, MPI_INT, mpi_count(from), communicator_);
  message.bytes.resize(static_cast<size_t>(size));
  MPI_Bcast(message.bytes.data(), size, MPI_BYTE, mpi_count(from), communicator_);
  if (from == own_) number_bytes += size * static_cast<double>(size_ - 1);
}

void Ranks::announce(std::span<std::byte> bytes) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(bytes.data(), mpi_count(bytes.size()), MPI_BYTE, 0, communicator_, &request);
  for (int done = 0, tries = 0; done == 0; tries = std::min(tries + 1, 1000)) {
    if (tries == 1000) std::this_thread::sleep_for(std::chrono::microseconds(500));
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  }
}

void Ranks::exchange(const detail::Digit* out, std::span<const int> out_counts, detail::Digit* in,
                     std::span<const int> in_counts) {
  MPI_Alltoallv(out, out_counts.data(), offsets_of(out_counts).data(), MPI_INT16_T, in,
                in_counts.data(), offsets_of(in_counts).data(), MPI_INT16_T, communicator_);
  digit_bytes +=
      sizeof *out * (std::accumulate(out_counts.begin(), out_counts.end(), 0.0) - out_counts[own_]);
}

double Ranks::largest(double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, communicator_);
  return value;
}

double Ranks::sum(double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, communicator_);
  return value;
}

void Ranks::together(const std::function<void()>& step) {
  Message cause;
  try {
    step();
  } catch (const std::exception& error) {
    cause.bytes = "rank " + std::to_string(own_) + ": " + error.what();
  }
  const double failed = largest(cause.bytes.empty() ? -1 : static_cast<double>(own_));
  if (failed < 0) return;
  broadcast(cause, static_cast<size_t>(failed));
  throw CommonFailure(cause.bytes);
}

void Ranks::abort(const char* cause) {
  std::fprintf(stderr, "sunzi: rank %zu: %s\n", own_, cause);
  MPI_Abort(communicator_, 1);
  std::_Exit(1);
}

}  // namespace sunzi::cluster
