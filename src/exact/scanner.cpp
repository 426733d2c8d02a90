#include "exact/scanner.hpp"

#include "convert/decimal.hpp"
#include "kernels/eights.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

/// 1 for '+' and '-'. Signs differ from number to number, so nothing branches on them.
size_t sign_length(char c) { return ((c - '+') & ~2) == 0 ? 1 : 0; }

/// Above 9 for any other character.
unsigned digit_value(char c) { return static_cast<unsigned char>(c - '0'); }

}  // namespace

DecimalScanner::DecimalScanner(string_view text, Packer& packer)
    : begin_(text.data()), end_(text.data() + text.size()), packer_(packer) {
  others_.resize(text.size() / 8 + 8);
  std::fill_n(&others_[text.size() / 8], 8, 0xFF);
  kernels().mark_others(text, others_.data());
}

void DecimalScanner::write_waiting() {
  if (waiting_count_ > 0)
    kernels().read_words({waiting_.data(), std::exchange(waiting_count_, 0)}, begin_);
}

string_view DecimalScanner::digits_at(const char* text) const {
  const auto first = static_cast<size_t>(text - begin_);
  for (size_t length = 0;; length += 56) {
    Word bits = 0;
    std::memcpy(&bits, &others_[(first + length) / 8], sizeof bits);
    bits >>= first % 8;
    if (bits != 0) return {text, length + static_cast<size_t>(std::countr_zero(bits))};
  }
}

const char* DecimalScanner::scan_exponent(const char* text, long& exponent) const {
  if (text == end_) return nullptr;
  const long sign = 1 - 2 * static_cast<long>(*text == '-');
  text += sign_length(*text);
  if (end_ - text >= 3 && digit_value(text[0]) <= 9) {  // one digit or two, without a branch
    const unsigned two = digit_value(text[1]) <= 9 ? 1 : 0;
    exponent =
        sign * (digit_value(text[0]) + two * (9 * digit_value(text[0]) + digit_value(text[1])));
    if (digit_value(text[1 + two]) > 9) return text + 1 + two;
  }
  const string_view digits = digits_at(text);
  if (digits.empty() || digits.size() > 7) return nullptr;
  const auto size = static_cast<long>(value_of(digits, end_));
  exponent = sign * size;
  return size <= max_exponent ? digits.data() + digits.size() : nullptr;
}

const char* DecimalScanner::scan(const char* text, Packed& value) {
  const char* const start = text;
  if (text == end_) return nullptr;
  text += sign_length(*text);
  // Where a branch finds a length, the processor can go on before it is known.
  const bool one = end_ - text >= 2 && text[1] == '.' && digit_value(*text) <= 9;
  string_view high = one ? string_view(text, 1) : digits_at(text);
  text = high.data() + high.size();
  string_view low(text, text);
  if (text != end_ && *text == '.') {
    low = digits_at(text + 1);
    text += 1 + low.size();
  }
  if (high.empty() && low.empty()) return nullptr;
  long exponent = 0;
  if (text != end_ && (*text | 0x21) == 'e') {  // e, E, d or D
    text = scan_exponent(text + 1, exponent);
    if (text == nullptr) return nullptr;
  }
  if (static_cast<size_t>(text - start) > max_number_length) return nullptr;

  // Zeros at the end would make the unit of its row needlessly small, but a plain integer keeps
  // them: it is at home in both radices.
  constexpr size_t few = inline_places(Radix::ten);
  while (!low.empty() && low.back() == '0') low.remove_suffix(1);
  exponent -= static_cast<long>(low.size());
  if (low.empty() && (exponent != 0 || high.size() > few)) {
    for (; !high.empty() && high.back() == '0'; high.remove_suffix(1)) ++exponent;
  }
  if (high.size() + low.size() > few) {
    while (!high.empty() && high.front() == '0') high.remove_prefix(1);
    while (high.empty() && low.front() == '0') low.remove_prefix(1);
  }

  const size_t places = high.size() + low.size();
  if (places <= few) {
    Word mantissa = value_of(high, end_);
    if (!low.empty()) mantissa = mantissa * word_tens[low.size()] + value_of(low, end_);
    value = Packed::short_number(Radix::ten, mantissa, *start == '-', exponent);
    return text;
  }
  Word* const words = packer_.room((places + 15) / 16);
  value = Packed::at(Radix::ten, places, *start == '-', exponent, words);
  waiting_[waiting_count_++] = {high, low, words};
  if (waiting_count_ == waiting_.size()) write_waiting();
  return text;
}

[[gnu::flatten]] bool DecimalScanner::scan_row(string_view line, char delimiter,
                                               std::span<Packed> values) {
  const char* text = line.data();
  const char* const end = text + line.size();
  const auto skip_spaces = [&] {
    while (text < end && *text == ' ') ++text;
  };
  for (Packed& value : values) {
    skip_spaces();
    text = scan(text, value);
    if (text == nullptr || text > end) return false;
    if (text != end && *text != delimiter) skip_spaces();
    if (text == end) return &value == &values.back();
    if (*text++ != delimiter) return false;
  }
  skip_spaces();
  return text == end;
}

bool try_parse_number(string_view text, Packer& packer, Packed& value) {
  if (!text.empty() &&
      DecimalScanner(text, packer).scan(text.data(), value) == text.data() + text.size())
    return true;
  Exact other;
  if (!try_parse_number(text, other)) return false;
  value = packer.pack(std::move(other));
  return true;
}

Packed parse_number(string_view text, Packer& packer) {
  Packed value{};
  return try_parse_number(text, packer, value) ? value : packer.pack(parse_number(text));
}

}  // namespace sunzi::detail
