// Packed numbers from decimal text, which never becomes binary on the way.
#pragma once

#include <fmt/format.h>

#include <string_view>

#include "exact/store.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {

/// Reads decimals such as -1.5e-3 from anywhere in a text. The words of long ones are written many
/// at a time, and at the latest when the scanner ends.
class DecimalScanner {
 public:
  DecimalScanner(std::string_view text, Packer& packer);
  DecimalScanner(const DecimalScanner&) = delete;
  DecimalScanner& operator=(const DecimalScanner&) = delete;
  ~DecimalScanner() { write_waiting(); }

  /// Reads the one that starts at `text`, and gives the place after it. Gives null if there is
  /// none, and for one beyond the limits on text.
  const char* scan(const char* text, Packed& value);

  /// Reads a line that has nothing but that many decimals, spaces, and a delimiter after each but
  /// perhaps the last, as most lines have. Gives false for any other.
  bool scan_row(std::string_view line, char delimiter, std::span<Packed> values);

 private:
  [[nodiscard]] std::string_view digits_at(const char* text) const;
  const char* scan_exponent(const char* text, long& exponent) const;
  void write_waiting();

  const char* begin_;
  const char* end_;
  Packer& packer_;
  fmt::basic_memory_buffer<std::uint8_t, 128> others_;  // a bit for each character that is no digit
  union {
    std::array<WrittenDigits, 32> waiting_;  // not set beyond the count
  };
  std::size_t waiting_count_ = 0;
};

/// As those for Exact.
bool try_parse_number(std::string_view text, Packer& packer, Packed& value);
Packed parse_number(std::string_view text, Packer& packer);

}  // namespace sunzi::detail
