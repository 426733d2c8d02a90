// The constants of the matrix engine for one format, shared by its model and its Verilog.
//
// Guard moduli follow the format's, so that no product sum S wraps among them all. With
// wᵢ = m₀…mᵢ₋₁, S + ⌊M/2⌋ = Σ dᵢ·wᵢ, and S is in the format's range just if the guard digits dᵢ are
// 0.
#pragma once

#include "rpu/machine.hpp"

namespace sunzi::rpu::detail {

struct EngineOptions {
  static constexpr std::size_t most_lanes = 64;
  static constexpr std::size_t most_terms = 32768;
  static constexpr std::size_t most_operand_bits = 16384;

  /// Rounded up to whole words. 0 is enough for 1 and for every result, up to the most.
  std::size_t operand_bits = 0;
  std::size_t lanes = 4;
  /// The longest sum, rounded up to a power of two. A lane holds four columns of that length.
  std::size_t terms = 512;
};

/// The byte addresses of the control port, and the bits of its status.
inline constexpr Word engine_version = 1;
inline constexpr auto engine_ports = std::to_array<Named<Word>>({{"version", 0x00},
                                                                 {"design", 0x04},
                                                                 {"rows", 0x08},
                                                                 {"inner", 0x0C},
                                                                 {"columns", 0x10},
                                                                 {"start", 0x14},
                                                                 {"status", 0x18},
                                                                 {"clocks", 0x1C},
                                                                 {"stop", 0x20}});
inline constexpr auto engine_status =
    std::to_array<Named<Word>>({{"busy", 0}, {"done", 1}, {"overflow", 2}, {"too_large", 3}});
/// Of each side of a job.
inline constexpr std::size_t most_job_side = 65535;

struct EngineDesign {
  EngineDesign(const sunzi::detail::SystemPtr& format, EngineOptions options);

  /// The most columns of B in one job.
  [[nodiscard]] std::size_t most_columns(std::size_t inner) const {
    return std::min(lanes * (depth / inner), most_job_side / lanes * lanes);
  }

  Machine machine;
  Digits moduli;  ///< with the guards
  std::size_t digit_bits;
  std::size_t operand_words;
  std::size_t result_words;
  std::size_t lanes;
  std::size_t terms;
  std::size_t depth;  ///< the operands that a lane holds
  Word fingerprint;

  /// For B and then A, whose constants include wᵢ⁻¹. Row i has 2^(16·c) for each chunk c.
  std::array<std::vector<Digits>, 2> weights;
  std::array<Digits, 2> starts;  ///< minus the weight of the sign bit
  Digits offset;                 ///< ⌊M/2⌋·wᵢ⁻¹
  std::vector<Digits> peel;      ///< row i: −wⱼ·wᵢ⁻¹ for j < i
  std::vector<Digits> places;    ///< row l: limb l of wᵢ/F for each whole digit i, and else 0
  Digits result_start;           ///< the limbs of −⌊W/2⌋

  std::size_t levels;        ///< of a reduction's tree
  std::size_t slice_clocks;  ///< from one modulus to the next
  std::size_t frame_clocks;  ///< from one result to the next
  std::size_t latency;       ///< from a frame's start until its first word is queued
  std::size_t owed_words;    ///< past which no group starts
  std::size_t queue_words;
};

}  // namespace sunzi::rpu::detail
