#include "team.hpp"

#include <sys/resource.h>

#include <algorithm>

#include "alu/magnitude.hpp"
#include "alu/normalise.hpp"
#include "convert/integers.hpp"
#include "exact/scaling.hpp"
#include "format/working.hpp"
#include "sunzi/memory.hpp"
#include "sunzi/threads.hpp"
#include "support/memory.hpp"

namespace sunzi::cluster {

using namespace detail;
using std::size_t;

void Team::run(const std::function<void()>& job) {
  Order order;
  const auto announce = [&] { ranks_.announce(std::as_writable_bytes(std::span(&order, 1))); };
  Message cause;
  std::exception_ptr failure;
  if (ranks_.leads()) {
    try {
      job();
    } catch (const std::exception& error) {
      cause.bytes = error.what();
      failure = std::current_exception();
    }
    announce();
  } else {
    for (announce(); order.task != Task::finish; announce()) {
      try {
        carry_out_or_abort(order, {}, {});
      } catch (const CommonFailure&) {  // the leader has it too, and decides
      }
    }
  }
  ranks_.broadcast(cause, 0);
  if (failure) std::rethrow_exception(failure);
  if (!cause.bytes.empty()) throw std::runtime_error(cause.bytes);
}

void Team::give(Order order, const EntrySource& source, const RowSink& sink) {
  ranks_.announce(std::as_writable_bytes(std::span(&order, 1)));
  // If the sink fails, the other ranks' rows are still taken, so that none is left waiting.
  std::exception_ptr failure;
  carry_out_or_abort(order, source, [&](RationalMatrix rows) {
    try {
      if (!failure) sink(std::move(rows));
    } catch (...) {
      failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

void Team::carry_out_or_abort(const Order& order, const EntrySource& source, const RowSink& sink) {
  try {
    carry_out(order, source, sink);
  } catch (const CommonFailure&) {
    throw;
  } catch (const std::exception& error) {
    ranks_.abort(error.what());
  }
}

void Team::carry_out(const Order& order, const EntrySource& source, const RowSink& sink) {
  const std::array<size_t, 4>& x = order.arguments;
  switch (order.task) {
    case Task::settings:  // threads, bytes
      set_threads(static_cast<unsigned>(x[0]));
      return set_memory_limit(x[1]);
    case Task::traffic: {
      rusage usage{};
      getrusage(RUSAGE_SELF, &usage);
      traffic_ = {ranks_.sum(ranks_.digit_bytes), ranks_.sum(ranks_.number_bytes),
                  ranks_.largest(1024 * static_cast<double>(usage.ru_maxrss))};
      return;
    }
    case Task::deal_left: {  // rows, columns, the rows before
      if (x[2] == 0) {
        piece_rows_.clear();
        left_.clear();
        right_.clear();
      }
      piece_rows_.push_back(x[0]);
      left_columns_ = x[1];
      left_.push_back(deal_rows(ranks_, x[0], x[1], source));
      return;
    }
    case Task::deal_right:  // likewise
      right_sides_ = {x[2] + x[0], x[1]};
      right_.push_back(deal_rows(ranks_, x[1], x[0], source));
      return;
    case Task::multiply:
      return multiply_dealt();
    case Task::collect:  // decimal digits
      return collect_dealt(x[0], sink);
    case Task::load_square:  // name, order, digits, fractional digits
      return load_square(x[0], x[1], working_system_of(x[2], x[3]), source);
    case Task::multiply_squares: {  // the names of the product and of its factors
      SharedPlanes product = SharedPlanes::product(squares_.at(x[1]), squares_.at(x[2]));
      product.update([](Share, Residues& block) {
        block = normalise(std::move(block));
        measure(block);
      });
      squares_.emplace(x[0], std::move(product));
      return;
    }
    case Task::double_square:  // name, exponent of two
      return squares_.at(x[0]).double_up(x[1]);
    case Task::collect_square:  // name
      return collect_square(squares_.at(x[0]), sink);
    case Task::drop_square:  // name
      squares_.erase(x[0]);
      return;
    case Task::finish:
      return;
  }
}

void Team::load_square(size_t name, size_t order, const SystemPtr& system,
                       const EntrySource& source) {
  SharedPlanes square(ranks_, system, order, order);
  const RationalMatrix own = deal_rows(ranks_, order, order, source);
  square.store([&](Share entries) {
    Residues block = forward_integers(system, entries.count,
                                      [&](size_t e, mpz_class& value) -> const mpz_class& {
                                        set_mantissa(value, entries_of(own)[entries.first + e]);
                                        return value;
                                      });
    measure(block);
    return block;
  });
  squares_.emplace(name, std::move(square));
}

void Team::collect_square(SharedPlanes& square, const RowSink& sink) {
  IntegerMatrix own(ranks_.share(square.rows(), ranks_.own()).count, square.rows());
  square.fetch([&](Share entries, const Residues& block) {
    reverse_integers(block, std::span(own.entries).subspan(entries.first, entries.count));
  });
  RationalMatrix rows =
      copied(own.rows, own.columns, [&](size_t i, size_t j) { return borrowed(own(i, j)); });
  own = {0, 0};
  collect_rows(ranks_, std::move(rows), square.rows(), sink);
}

void Team::drop_square(size_t name) noexcept {
  Order order{Task::drop_square, {name}};
  ranks_.announce(std::as_writable_bytes(std::span(&order, 1)));
  squares_.erase(name);
}

void Team::share_settings() { give({Task::settings, {thread_count(), memory_limit()}}); }

Traffic Team::traffic() {
  give({Task::traffic});
  return traffic_;
}

}  // namespace sunzi::cluster
