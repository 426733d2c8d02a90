#include "convert/decimal_words.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "kernels/kernels.hpp"
#include "support/tuning.hpp"

namespace sunzi::detail {

void set_decimal_words(mpz_class& x, std::span<const Word> words) {
  if (words.size() > tuning::quadratic_words) {
    std::string text(16 * (words.size() + written_words), '0');
    std::vector<Word> highest_first(words.rbegin(), words.rend());
    highest_first.resize(words.size() + written_words);
    kernels().write_words(highest_first.data(), words.size(), text.data());
    text.resize(16 * words.size());
    x.set_str(text, 10);
    return;
  }
  mp_limb_t* const to = mpz_limbs_write(
      x.get_mpz_t(), static_cast<mp_size_t>(std::max<std::size_t>(words.size(), 1)));
  std::size_t size = 0;
  for (std::size_t w = words.size(); w-- > 0;) {
    Word carry = words[w];
    for (std::size_t i = 0; i < size; ++i) {
      const __uint128_t sum = __uint128_t{to[i]} * word_tens[16] + carry;
      to[i] = static_cast<Word>(sum);
      carry = static_cast<Word>(sum >> 64U);
    }
    if (carry != 0) to[size++] = carry;
  }
  mpz_limbs_finish(x.get_mpz_t(), static_cast<mp_size_t>(size));
}

std::span<const Word> decimal_words_of(const mpz_class& x) {
  thread_local std::vector<Word> words;
  std::size_t size = mpz_size(x.get_mpz_t());
  words.clear();
  if (size > tuning::quadratic_words) {
    const std::string text = x.get_str();
    const std::string_view digits = std::string_view(text).substr(sgn(x) < 0 ? 1 : 0);
    words.resize((digits.size() + 15) / 16);
    kernels().read_words(std::array{WrittenDigits{digits, {}, words.data()}}, text.data());
    return words;
  }
  std::array<mp_limb_t, tuning::quadratic_words> rest;
  std::copy_n(mpz_limbs_read(x.get_mpz_t()), size, rest.data());
  while (size > 1) {
    words.push_back(
        mpn_divrem_1(rest.data(), 0, rest.data(), static_cast<mp_size_t>(size), word_tens[16]));
    if (rest[size - 1] == 0) --size;
  }
  for (Word top = size == 0 ? 0 : rest[0]; top != 0; top /= word_tens[16])
    words.push_back(top % word_tens[16]);
  return words;
}

}  // namespace sunzi::detail
