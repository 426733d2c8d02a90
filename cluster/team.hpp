// The leader runs a job as one process would, and gives orders that all ranks carry out together.
#pragma once

#include <map>
#include <optional>

#include "proof/precision.hpp"
#include "rows.hpp"
#include "shared_planes.hpp"

namespace sunzi::cluster {

/// Gives a matrix a few rows at a time, and then nothing.
using RowSource = std::function<std::optional<RationalMatrix>()>;
RowSource in_one_piece(RationalMatrix a);
using Sides = std::pair<std::size_t, std::size_t>;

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
  /// Dealing a factor gives its rows and columns.
  Sides deal_first(const RowSource& source);
  Sides deal_next(const RowSource& source);
  void multiply();
  /// Entries are rounded to `digits` before they are sent, unless that is all_digits.
  void collect_product(std::size_t digits, const RowSink& sink);

  RationalMatrix matmul(const RationalMatrix& a, const RationalMatrix& b);

  detail::Exacts power(const detail::Exacts& a, std::int64_t exponent, detail::Goal& goal);

  Traffic traffic();

 private:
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
  std::optional<detail::Balls> shared_power(const detail::Balls& a, std::uint64_t k, long bits);
  void multiply_dealt();
  void collect_dealt(std::size_t digits, const RowSink& sink);
  void load_square(std::size_t name, std::size_t order, const detail::SystemPtr& system,
                   const EntrySource& source);
  void drop_square(std::size_t name) noexcept;
  void collect_square(SharedPlanes& square, const RowSink& sink);

  Ranks ranks_;
  // The left factor is dealt in pieces, each by rows. All but the last have as many rows for each
  // rank, so the totals are those of one piece, and the planes merely hold the rows in another
  // order.
  std::vector<std::size_t> piece_rows_;
  std::vector<RationalMatrix> left_;
  std::size_t left_columns_ = 0;
  // The pieces of the right factor are dealt by columns, and are held transposed.
  std::vector<RationalMatrix> right_;
  Sides right_sides_;
  std::map<std::size_t, SharedPlanes> squares_;
  std::size_t next_name_ = 0;
  Traffic traffic_;
};

}  // namespace sunzi::cluster
