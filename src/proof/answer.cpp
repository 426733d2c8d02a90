#include "proof/answer.hpp"

#include <mutex>

namespace sunzi::detail {

using std::size_t;

Answer::Answer(size_t rows, size_t columns, size_t parts, const Target& target, Report& report)
    : rows_(rows), columns_(columns), parts_(parts), target_(target), report_(report) {
  const auto cells = static_cast<double>(entry_count(rows, columns * parts));
  require_memory(cells * (sizeof(Packed) + 9 + static_cast<double>(digits()) / 2), "the result");
  for (size_t p = 0; p < parts; ++p) stores_[p] = store_for(rows, columns);
  states_.resize(rows * columns * parts);
  open_ = index_range(0, states_.size());
}

void Answer::tidy() {
  std::erase_if(open_, [&](size_t cell) { return states_[cell] == State::settled; });
}

void Answer::settle(size_t cell, const Packed& value) {
  store(cell).entries()[cell >> (parts_ - 1)] = value;
  states_[cell] = State::settled;
}

void Answer::set(size_t cell, const Packed& value) {
  settle(cell, rounded(value, target_, store(cell).packer));
}

void Answer::set(size_t cell, Exact value) {
  if (value.zero() || digits() == all_digits)
    return settle(cell, store(cell).packer.pack(std::move(value)));
  if (std::abs(value.exponent) > most_result_tens) throw_beyond_exponents();
  Packed general = Packed::of(general_form, 1, sgn(value.numerator) < 0, 0, 0);
  general.general = &value;
  set(cell, general);
}

void Answer::set_root(size_t cell, const Exact& square, bool negative) {
  settle(cell, rounded_root(square, negative, target_, store(cell).packer));
}

void Answer::set_all(const Exacts& values) {
  for (const size_t cell : open_) set(cell, part_of(values, row(cell), column(cell), part(cell)));
}

Shortfall Answer::round(const Balls& x) {
  const long wanted = bits_in(target_);
  Shortfall all;
  long worst = std::numeric_limits<long>::max();
  std::mutex mutex;
  const double work = tuning::ball_word_work * static_cast<double>(wanted) / 4;
  parallel_for(
      ceil_div(open_.size(), tuning::ball_run), work * static_cast<double>(open_.size()),
      [&](size_t task) {
        std::array<Packer, 2> packers{Packer(stores_[0]->arena), Packer(store(parts_ - 1).arena)};
        Shortfall own;
        long least = std::numeric_limits<long>::max();
        const size_t first = task * tuning::ball_run;
        for (const size_t cell :
             std::span(open_).subspan(first, std::min(tuning::ball_run, open_.size() - first))) {
          const Ball& ball = x[cell];
          const long bits = accuracy(ball);
          if (ball.zero()) {
            settle(cell, {});
          } else if (const auto value = rounded_ball(ball, target_, packers[cell & (parts_ - 1)])) {
            settle(cell, *value);
            if (!ball.radius.zero()) least = std::min(least, bits);
          } else if (bits > 2 && bits < wanted + tuning::tie_bits) {
            own.bits = std::max(own.bits, wanted + tuning::tie_bits - bits);
          } else {
            own.doubts = true;
            own.underflow = own.underflow || ball.most().top() < -most_result_twos;
          }
        }
        const std::lock_guard lock(mutex);
        all = {std::max(all.bits, own.bits), all.doubts || own.doubts,
               all.underflow || own.underflow};
        worst = std::min(worst, least);
      });
  if (worst != std::numeric_limits<long>::max())
    report_.error = std::max(report_.error, -static_cast<double>(worst) / place_bits(Radix::ten));
  return all;
}

bool Answer::excuse(const Balls& x, bool ties, const std::function<size_t(size_t)>& group) {
  const long enough = digit_bits(2 * digits()) + 8;
  std::array<Bound, 2> largest;
  for (size_t cell = 0; cell < x.size(); ++cell)
    largest.at(group(cell)) = std::max(largest.at(group(cell)), x[cell].least());
  const auto is_tie = [&](size_t cell) { return ties && accuracy(x[cell]) >= enough; };
  const auto is_tiny = [&](size_t cell) {
    return !is_nonzero(cell) && x[cell].least().zero() &&
           x[cell].most().scaled(enough) < largest.at(group(cell));
  };
  if (!std::ranges::all_of(open_, [&](size_t cell) { return is_tie(cell) || is_tiny(cell); }))
    return false;
  for (const size_t cell : open_) {
    ++(is_tie(cell) ? report_.unproven_ties : report_.unproven_zeros);
    settle(cell, rounded_ball(x[cell], target_, store(cell).packer, true).value_or(Packed{}));
  }
  return true;
}

Exacts Answer::finish() && {
  return Exacts::of_parts(
      parts_, [&](size_t p) { return matrix_of(rows_, columns_, std::move(stores_[p])); });
}

}  // namespace sunzi::detail
