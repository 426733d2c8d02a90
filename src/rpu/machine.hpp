// The constants of the processor for one format, shared by the simulator, the host and the Verilog.
//
// Digits here lie in [0, m). With wᵢ = m₀…mᵢ₋₁, X + ⌊M/2⌋ = Σ dᵢ·wᵢ has the mixed-radix digits dᵢ.
// Digit j is first weighed by wⱼ⁻¹. After that each clock takes dᵢ straight from digit i, and
// subtracts it from the later ones with a single multiply-add.
#pragma once

#include <gmpxx.h>

#include <vector>

#include "format/system.hpp"
#include "rpu/isa.hpp"

namespace sunzi::rpu::detail {

using Digits = std::vector<int>;

/// How numbers cross the host port: two's complement words, the most significant first.
struct Wire {
  explicit Wire(const sunzi::detail::System& system);
  [[nodiscard]] std::size_t words(Kind kind) const;

  std::size_t integer_words;
  std::size_t whole_words;
  std::size_t fraction_words;  ///< finer than 1/(2F), so that every X/F survives the trip
  Word fingerprint;            ///< of the format
};

mpz_class from_words(std::span<const Word> words);
std::vector<Word> to_words(const mpz_class& x, std::size_t count);

/// The X in [−M/2, M/2) that has these digits, by the library's converter.
mpz_class integer_of(const sunzi::detail::SystemPtr& system, std::span<const int> digits);

struct Machine {
  explicit Machine(const sunzi::detail::SystemPtr& format);

  [[nodiscard]] Digits digits_of(const mpz_class& x) const;

  sunzi::detail::SystemPtr system;
  std::vector<int> moduli;
  std::size_t p;
  std::size_t f;
  std::size_t digit_bits;
  std::size_t chunk_bits;  ///< that the forward converter takes in one clock
  Wire wire;

  Digits weight;               ///< wⱼ⁻¹
  Digits offset;               ///< ⌊M/2⌋·wⱼ⁻¹
  std::vector<Digits> peel;    ///< row i: −wᵢ·wⱼ⁻¹ for j > i, and 0 elsewhere
  std::vector<Digits> gather;  ///< row i: wᵢ/F for i ≥ f, and 0 before
  Digits gather_start;         ///< −⌊W/2⌋

  /// ⌊M/2⌋ includes ⌊F/2⌋ if W is odd, and then all-zero fractional digits are a tie if F is even.
  /// If W is even it does not, and the result goes up if they exceed those of ⌊F/2⌋.
  Digits threshold;
  bool rounds_up;
  bool has_ties;
  std::size_t even_digit;

  /// The reverse converter sums dᵢ·place[i] from `start`, and sends the top words.
  struct Places {
    mpz_class start;
    std::vector<mpz_class> place;
  };
  std::size_t sum_bits;
  Places integer_places;
  Places fraction_places;
};

}  // namespace sunzi::rpu::detail
