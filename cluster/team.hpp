// The leader runs a job as one process would, and gives orders that all ranks carry out together.
#pragma once

#include <map>

#include "rows.hpp"
#include "shared_planes.hpp"
#include "sunzi/linalg.hpp"

namespace sunzi::cluster {

/// Totals of the whole team.
struct Traffic {
  double digit_bytes = 0;
  double number_bytes = 0;
  double peak_memory = 0;  ///< of the rank that took most
};

/// The other members are for the job that `run` calls.
class Team {
 public:
  explicit Team(MPI_Comm communicator) : ranks_(communicator) {}

  /// Collective. The leader calls `job`. If that throws, the others throw std::runtime_error.
  void run(const std::function<void()>& job);

  /// Gives every rank the leader's thread count and memory limit.
  void share_settings();

  /// A chain of products is multiplied from the left, and stays dealt until it is collected.
  void start_product(RationalMatrix a);
  void multiply_by(RationalMatrix b);
  /// Entries are rounded to `digits` before they are sent, unless that is all_digits.
  void collect_product(std::size_t digits, const RowSink& sink);
  RationalMatrix whole_product();

  RationalMatrix power(const RationalMatrix& a, std::int64_t exponent, std::size_t digits,
                       Report* report);

  Traffic traffic();

 private:
  class Engine;
  class SharedSquare;
  enum class Task : std::size_t {
    finish,
    settings,
    traffic,
    deal_left,
    deal_right,
    multiply,
    collect,
    load_square,
    multiply_squares,
    double_square,
    collect_square,
    drop_square
  };
  /// What the arguments mean is with each task, in `carry_out`.
  struct Order {
    Task task = Task::finish;
    std::array<std::size_t, 4> arguments{};
  };

  void give(Order order, const EntrySource& source = {}, const RowSink& sink = {});
  void carry_out(const Order& order, const EntrySource& source, const RowSink& sink);
  void carry_out_or_abort(const Order& order, const EntrySource& source, const RowSink& sink);
  void load_square(std::size_t name, std::size_t order, const detail::SystemPtr& system,
                   const EntrySource& source);
  void drop_square(std::size_t name) noexcept;
  void collect_square(SharedPlanes& square, const RowSink& sink);

  Ranks ranks_;
  detail::Shape shape_{};  // of the next product
  RationalMatrix left_;
  RationalMatrix right_;  // transposed
  std::map<std::size_t, SharedPlanes> squares_;
  std::size_t next_name_ = 0;
  Traffic traffic_;
};

}  // namespace sunzi::cluster
