#include "engine/model.hpp"

namespace sunzi::rpu::detail {

using std::size_t;

std::optional<Beat> EngineModel::offered() const {
  if (queue_.empty() || queue_.front().first > now_) return std::nullopt;
  return queue_.front().second;
}

void EngineModel::clock(std::optional<Word> input, bool output_ready) {
  if (input && is_ready()) take_word(*input);
  if (now_ >= between_from_ && lines_ < shape_.columns + rows_freed_.at(now_) + 2) {
    ++lines_;
    between_from_ = never;
    ready_from_ = now_ + 1;
  }
  if (now_ >= rested_from_ && row_ < rows_stored_.at(now_) &&
      frames_.at(now_) * d_.result_words - words_sent_.at(now_) <= d_.owed_words)
    start_group();
  if (output_ready && offered()) {
    if (queue_.front().second.last) done_from_ = now_ + 3;
    words_sent_.add_at(now_ + 4);
    queue_.pop_front();
  }
  ++now_;
}

void EngineModel::take_word(Word word) {
  ready_from_ = now_ + 2;
  operand_.push_back(word);
  if (operand_.size() < d_.operand_words) return;
  const bool of_a = lines_ > shape_.columns;
  append_operand(d_, operand_, of_a, line_);
  operand_.clear();
  if (line_.front().size() < shape_.inner) return;

  ready_from_ = never;
  if (lines_ < shape_.columns + shape_.rows) between_from_ = now_ + 3;
  if (of_a) rows_stored_.add_at(now_ + 5 + d_.slice_clocks);
  (of_a ? rows_.emplace_back() : columns_.emplace_back()).swap(line_);
}

void EngineModel::start_group() {
  const Time last_term = now_ + shape_.inner;
  rested_from_ = std::max(last_term + 1, now_ + d_.lanes * d_.frame_clocks);
  const size_t end = std::min(column_ + d_.lanes, shape_.columns);
  for (Time frame = last_term + 6; column_ < end; ++column_, frame += d_.frame_clocks) {
    frames_.add_at(frame + 2);
    const EngineResult entry = product_entry(d_, rows_.front(), columns_[column_]);
    const bool closing = row_ + 1 == shape_.rows && column_ + 1 == shape_.columns;
    for (size_t w = 0; w < d_.result_words; ++w) {
      queue_.emplace_back(
          frame + d_.latency + 2 * w + 2,
          Beat{entry.words[w], entry.overflow, closing && w + 1 == d_.result_words});
    }
  }
  if (column_ < shape_.columns) return;
  column_ = 0;
  ++row_;
  rows_.pop_front();
  rows_freed_.add_at(last_term + 2);
}

}  // namespace sunzi::rpu::detail
