// What a Program holds, and one instruction as text.
#pragma once

#include <gmpxx.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rpu/isa.hpp"
#include "sunzi/detail/access.hpp"

namespace sunzi::rpu::detail {

/// What the assembler knows beyond the words. An image file does not keep it.
/// A scale is the power of F that divides a word's integer X.
struct Notes {
  std::map<std::size_t, std::string> labels{};  ///< by address, as are the next three
  std::map<std::size_t, std::string> data_labels{};
  std::map<std::size_t, int> constant_scales{};  ///< of `li` and `lf`
  std::map<std::size_t, int> data_scales{};
  std::vector<std::string> warnings{};
};

struct Image {
  Format format;
  std::vector<Word> code{};
  std::vector<std::size_t> lines{};  ///< of each instruction; 0 for the routine library
  std::vector<mpz_class> data{};     ///< the integers X, from address 0
  Notes notes{};
};

inline const Image& image_of(const Program& program) {
  return *sunzi::detail::Access::value(program);
}

inline Program program_of(Image image) {
  return sunzi::detail::Access::make<Program>(std::make_shared<const Image>(std::move(image)));
}

inline constexpr std::string_view image_mark = "sunzi-rpu-image";
inline constexpr auto routine_names =
    std::to_array<std::string_view>({"idiv", "fdiv", "isqrt", "fsqrt"});

/// The operands of a definition, one by one.
std::vector<std::string_view> operands_of(const Definition& definition);

/// `.word` for anything that no mnemonic gives. Addresses that have a label are shown by it.
std::string disassemble(Word word, const Notes& notes = {});

/// Says what becomes of a fraction that rounds to 0, or is not whole where there are no fractions.
std::optional<std::string> loss_of(const Format& format, const Rational& value);

/// Why a program stopped, in words.
std::string describe(const Outcome& outcome);

}  // namespace sunzi::rpu::detail
