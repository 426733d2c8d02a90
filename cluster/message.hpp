// Exact numbers as bytes, between ranks with one byte order.
#pragma once

#include <cstring>
#include <string>

#include "exact/store.hpp"

namespace sunzi::cluster {

class Message {
 public:
  void put(long value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); }
  void put(const mpz_class& x) {
    put(long{x.get_mpz_t()->_mp_size});
    bytes.append(reinterpret_cast<const char*>(mpz_limbs_read(x.get_mpz_t())),
                 mpz_size(x.get_mpz_t()) * sizeof(mp_limb_t));
  }
  void put(const detail::Packed& x) {
    bytes.append(reinterpret_cast<const char*>(&x), sizeof x);
    if (x.form() == detail::general_form) {
      put(x.general->numerator);
      put(x.general->denominator);
      put(x.general->exponent);
    } else if (!x.is_inline()) {
      bytes.append(reinterpret_cast<const char*>(x.words), words_held(x) * sizeof(detail::Word));
    }
  }

  void get(long& value) { take(&value, sizeof value); }
  void get(mpz_class& x) {
    long size = 0;
    get(size);
    if (size == 0) return;  // x is new, and stays without memory
    take(mpz_limbs_write(x.get_mpz_t(), std::abs(size)),
         static_cast<std::size_t>(std::abs(size)) * sizeof(mp_limb_t));
    mpz_limbs_finish(x.get_mpz_t(), size);
  }
  detail::Packed get(detail::Packer& packer) {
    detail::Packed x{};
    take(&x, sizeof x);
    if (x.form() == detail::general_form) {
      detail::Exact general;
      get(general.numerator);
      get(general.denominator);
      get(general.exponent);
      return packer.pack(std::move(general));
    }
    if (x.is_inline()) return x;
    detail::Word* const words = packer.room(words_held(x));
    take(words, words_held(x) * sizeof(detail::Word));
    x.words = words;
    return x;
  }

  [[nodiscard]] bool finished() const { return read_ == bytes.size(); }

  std::string bytes;

 private:
  void take(void* to, std::size_t size) {
    std::memcpy(to, &bytes[read_], size);
    read_ += size;
  }

  std::size_t read_ = 0;
};

}  // namespace sunzi::cluster
