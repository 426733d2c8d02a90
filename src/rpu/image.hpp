// What a Program holds, and one instruction as text.
#pragma once

#include <gmpxx.h>

#include <string>
#include <vector>

#include "rpu/isa.hpp"
#include "sunzi/detail/access.hpp"

namespace sunzi::rpu::detail {

struct Image {
  Format format;
  std::vector<Word> code{};
  std::vector<std::size_t> lines{};  ///< of each instruction; 0 for the routine library
  std::vector<mpz_class> data{};     ///< the integers X, from address 0
};

inline const Image& image_of(const Program& program) {
  return *sunzi::detail::Access::value(program);
}

inline Program program_of(Image image) {
  return sunzi::detail::Access::make<Program>(std::make_shared<const Image>(std::move(image)));
}

inline constexpr std::string_view image_mark = "sunzi-rpu-image";

/// The operands of a definition, one by one.
std::vector<std::string_view> operands_of(const Definition& definition);

/// `.word` for anything that no mnemonic gives.
std::string disassemble(Word word);

/// Why a program stopped, in words.
std::string describe(const Outcome& outcome);

}  // namespace sunzi::rpu::detail
