// The memory of exact matrices: an array of packed numbers, and a few large blocks for their words.
//
// A matrix of complex numbers is two such arrays. The algorithms take a PackedView, which may as
// well point into somebody else's words.
#pragma once

#include <forward_list>
#include <mutex>
#include <vector>

#include "exact/packed.hpp"
#include "support/buffer.hpp"

namespace sunzi::detail {

/// Nothing in it ever moves. Threads may share it, each through a Packer of its own.
class Arena {
 public:
  /// About this many more words will be taken.
  void expect(std::size_t words) { expected_ = words; }
  /// All that it holds, with the general numbers counted as words.
  [[nodiscard]] std::size_t words() const { return held_; }

 private:
  friend class Packer;
  /// From `least` to `wanted` words.
  std::span<Word> take(std::size_t least, std::size_t wanted);
  void give_back(std::span<Word> words);
  const Exact* keep(Exact x);

  std::mutex mutex_;
  std::forward_list<Buffer<Word>> blocks_;
  std::forward_list<Exact> general_;
  std::span<Word> free_;
  std::size_t expected_ = 0;
  std::size_t held_ = 0;
  std::size_t unchecked_ = 0;  // the words of general numbers since memory was last asked for
};

/// Makes packed numbers whose words are in an arena. Throws NoMemory.
class Packer {
 public:
  /// It takes words from the arena in runs, of which the first is about `expected` long.
  explicit Packer(Arena& arena, std::size_t expected = 0) : arena_(arena), run_(expected) {}
  Packer(const Packer&) = delete;
  Packer& operator=(const Packer&) = delete;
  ~Packer() {
    if (!free_.empty()) arena_.give_back(free_);
  }

  /// The number with the words word(0) … word(size − 1), of which the last is not 0.
  template <Radix R, class Words>
  [[gnu::always_inline]] Packed pack(std::size_t size, const Words& word, bool negative,
                                     long exponent) {
    if (size == 0) return {};
    const Word top = word(size - 1);
    const std::size_t places = (size - 1) * word_places(R) + places_of(R, top);
    const bool usual = std::abs(exponent) <= most_packed_exponent && places <= most_packed_places;
    if (places <= inline_places(R) && usual)
      return Packed::short_number(R, size == 1 ? top : top * word_tens[16] + word(0), negative,
                                  exponent);
    Word* const to = room(size);
    for (std::size_t w = 0; w < size; ++w) to[w] = word(w);
    return usual ? Packed::at(R, places, negative, exponent, to)
                 : beyond_limits(R, {to, size}, negative, exponent);
  }
  /// Zeros on top are allowed.
  Packed pack(Radix radix, std::span<const Word> words, bool negative, long exponent);
  Packed pack(const Exact& x);
  Packed pack(Exact&& x);
  Packed copy(const Packed& x) {
    return x.form() != general_form && x.is_inline() ? x : copy_long(x);
  }
  Packed sum(const Packed& a, const Packed& b);
  Packed negated(const Packed& x);

  /// For the caller to fill.
  Word* room(std::size_t words) {
    if (free_.size() < words) refill(words);
    return std::exchange(free_, free_.subspan(words)).data();
  }

 private:
  void refill(std::size_t words);
  Packed copy_long(const Packed& x);
  Packed general(Exact x);
  Packed beyond_limits(Radix radix, std::span<const Word> words, bool negative, long exponent);
  template <Radix R>
  Packed sum_in(const Packed& a, const Packed& b);

  Arena& arena_;
  std::span<Word> free_;
  std::size_t run_;
};

class Store {
 public:
  /// The entries are not set.
  explicit Store(std::size_t count = 0) : entries_(count), count_(count), capacity_(count) {}

  [[nodiscard]] std::span<Packed> entries() const { return {entries_.data(), count_}; }
  /// In: its words are in this store.
  void append(const Packed& x);

  Arena arena;
  Packer packer{arena};          ///< for one thread
  std::size_t unused_words = 0;  ///< of entries that were replaced

 private:
  Buffer<Packed> entries_;
  std::size_t count_;
  std::size_t capacity_;
};

/// What x takes in an arena.
std::size_t words_held(const Packed& x);

}  // namespace sunzi::detail
