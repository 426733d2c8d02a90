#include "exact/printing.hpp"

#include "convert/decimal.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The rounded digits of some numbers. Each step is taken for all of them before the next, so that
/// the processor overlaps their long chains of dependent instructions.
class Rounder {
 public:
  static constexpr size_t most = 32;

  /// For 0 digits nothing is rounded, and general numbers are left out, as zeros always are.
  Rounder(std::span<const Packed> numbers, size_t digits) : digits_(digits) {
    words_.resize(words_.capacity());
    for (size_t e = 0; e < numbers.size(); ++e) {
      if (takes(numbers[e])) parts_[e] = leading_part(numbers[e]);
    }
    std::fill_n(words_.data() + used_, written_words, 0);
    text_.resize(16 * (used_ + written_words));
    kernels().write_words(words_.data(), used_, text_.data());
    for (size_t e = 0; e < numbers.size() && digits != 0; ++e) {
      if (!takes(numbers[e])) continue;
      Part& part = parts_[e];
      Decimal d = (*this)[e];
      // Two places or more follow the digits, so an odd last one stands for all that are left out.
      if (part.more) d.digits.back() |= 1;
      round_to(d, digits);
      part.length = d.digits.size();
      part.exponent = d.exponent;
    }
  }

  [[nodiscard]] bool takes(const Packed& x) const {
    return !x.zero() && (digits_ != 0 || x.form() != general_form);
  }
  Decimal operator[](size_t e) {
    return {{&text_[parts_[e].first], parts_[e].length}, parts_[e].exponent};
  }

 private:
  /// Characters of the text.
  struct Part {
    size_t first;
    size_t length;
    long exponent;
    bool more;  // whether digits that are not zero follow
  };

  Part leading_part(const Packed& x) {
    if (x.form() == decimal_form && !x.is_inline())
      return leading_part({x.words, (x.places() + 15) / 16}, (x.places() - 1) % 16 + 1, x.exponent,
                          false);
    if (x.is_in(Radix::ten)) {
      const Mantissa mantissa(x, Radix::ten);
      return leading_part(mantissa.words(), places_of(Radix::ten, mantissa.words().back()),
                          x.exponent, false);
    }
    const Extent extent = extent_of(x, Radix::ten);
    const bool all = digits_ == 0 || digits_ + 4 >= static_cast<size_t>(extent.top - extent.low);
    const long unit = all ? extent.low : extent.top - static_cast<long>(digits_) - 4;
    const Truncated leading = truncated(x, unit);
    return leading_part(leading.words, places_of(Radix::ten, leading.words.back()), unit,
                        leading.inexact);
  }

  /// The highest word has `on_top` places.
  [[gnu::always_inline]] Part leading_part(std::span<const Word> words, size_t on_top,
                                           long exponent, bool more) {
    const size_t count = digits_ == 0 || digits_ / 16 >= words.size()
                             ? words.size()
                             : std::min(words.size(), (digits_ + 33 - on_top) / 16);
    const size_t skipped = words.size() - count;
    const size_t before = std::exchange(used_, used_ + count);
    if (used_ + written_words > words_.size()) words_.resize(2 * used_);
    std::copy_n(words.rbegin(), count, words_.data() + before);
    for (size_t w = skipped; w > 0 && !more; --w) more = words[w - 1] != 0;
    return {16 * (before + 1) - on_top, 16 * (count - 1) + on_top,
            exponent + 16 * static_cast<long>(skipped), more};
  }

  size_t digits_;
  size_t used_ = 0;
  std::array<Part, most> parts_;
  fmt::basic_memory_buffer<Word, 256> words_;  // highest first
  fmt::basic_memory_buffer<char, size_t{16} * 256> text_;
};

}  // namespace

void append_numbers(fmt::memory_buffer& out, std::span<const Packed> numbers, size_t digits,
                    char separator) {
  for (size_t first = 0; first < numbers.size(); first += Rounder::most) {
    const std::span some = numbers.subspan(first, std::min(Rounder::most, numbers.size() - first));
    Rounder rounded(some, digits);
    for (size_t e = 0; e < some.size(); ++e) {
      if (rounded.takes(some[e])) {
        append_decimal(out, some[e].negative(), rounded[e], digits);
      } else if (some[e].zero()) {
        out.push_back('0');
      } else {
        std::string text;
        append_number(text, *some[e].general, digits);
        out.append(text);
      }
      out.push_back(separator);
    }
  }
}

Packed round_digits(const Packed& x, size_t digits, Packer& packer) {
  if (x.zero()) return x;
  Rounder rounded({&x, 1}, digits);
  const Decimal d = rounded[0];
  const std::string_view kept = d.significant();
  fmt::basic_memory_buffer<Word, 64> words;
  words.resize((kept.size() + 15) / 16);
  kernels().read_words(std::array{WrittenDigits{kept, {}, words.data()}}, kept.data());
  return packer.pack(Radix::ten, words, x.negative(),
                     d.exponent + static_cast<long>(d.digits.size() - kept.size()));
}

}  // namespace sunzi::detail
