#include "engine/arithmetic.hpp"

namespace sunzi::rpu::detail {
namespace {

using std::size_t;
using Sum = std::uint64_t;

template <class Left, class Right>
Sum unreduced(int start, const Left& left, const Right& right) {
  auto sum = static_cast<Sum>(start);
  for (size_t k = 0; k < left.size(); ++k)
    sum += static_cast<Word>(left[k]) * static_cast<Word>(right[k]);
  return sum;
}

}  // namespace

void append_operand(const EngineDesign& design, std::span<const Word> words, bool of_a,
                    Line& line) {
  std::vector<Word> chunks;
  for (const Word word : words) chunks.insert(chunks.end(), {word & 0xFFFFU, word >> 16U});
  chunks.back() ^= 0x8000U;
  const size_t side = of_a ? 1 : 0;
  line.resize(design.moduli.size());
  for (size_t i = 0; i < line.size(); ++i) {
    const Sum sum = unreduced(design.starts.at(side)[i], design.weights.at(side)[i], chunks);
    line[i].push_back(static_cast<std::uint16_t>(sum % static_cast<Sum>(design.moduli[i])));
  }
}

EngineResult product_entry(const EngineDesign& design, const Line& row, const Line& column) {
  const Machine& format = design.machine;
  EngineResult result{{}, false};
  Digits mixed;
  bool above = false;
  for (size_t i = 0; i < design.moduli.size(); ++i) {
    const Sum sum =
        unreduced(design.offset[i], row[i], column[i]) + unreduced(0, design.peel[i], mixed);
    const int digit =
        mixed.emplace_back(static_cast<int>(sum % static_cast<Sum>(design.moduli[i])));
    if (i < format.f && digit != format.threshold[i]) above = digit > format.threshold[i];
    result.overflow = result.overflow || (i >= format.p && digit != 0);
  }
  result.words.resize(design.result_words);
  Sum carry = format.rounds_up && above ? 1 : 0;
  for (size_t l = 0; l < design.places.size(); ++l, carry >>= 16U) {
    carry += unreduced(design.result_start[l], design.places[l], mixed);
    result.words[l / 2] |= static_cast<Word>(carry & 0xFFFFU) << (l % 2 * 16);
  }
  if (format.has_ties && !above) result.words[0] &= ~1U;
  return result;
}

}  // namespace sunzi::rpu::detail
