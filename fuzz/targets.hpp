// What the fuzzers run, and the tests replay. Any input must give a result or a documented error,
// and what was read must survive being written and read again.
#pragma once

#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>

#include "calc/parser.hpp"
#include "convert/rational.hpp"
#include "io/readers.hpp"
#include "io/write.hpp"
#include "sunzi/rpu.hpp"

namespace sunzi::fuzz {

/// Returns whether the input was accepted.
template <class Read>
bool accepts(const Read& read) {
  try {
    read();
    return true;
  } catch (const std::invalid_argument&) {
  } catch (const std::length_error&) {
  }
  return false;
}

inline bool matrix(std::string_view bytes) {
  RationalMatrix a;
  ReadOptions options;
  if (bytes.size() % 8 == 7) options.header = bytes.size() % 16 == 7;
  if (!accepts([&] { a = detail::read_source({"input", std::string(bytes)}, options); }))
    return false;
  const auto& entries = detail::Access::entries(a);
  if (entries.empty() || entries.size() > 1000) return true;
  for (const detail::Exact& x : entries) {
    if (std::abs(x.exponent) > 1000) return true;  // slow, and no different
  }
  using detail::FileFormat;
  for (const auto format : {FileFormat::csv, FileFormat::tsv, FileFormat::spaces,
                            FileFormat::matrix_market, FileFormat::json}) {
    std::string text;
    write_as(format, a, all_digits, [&](std::string_view piece) { text += piece; });
    if (detail::read_source({"output", text}, {}) != a)
      throw std::logic_error("the matrix changed: " + text);
  }
  return true;
}

inline bool calc(std::string_view text) {
  detail::calc::Program program;
  const bool accepted = accepts([&] { parse(program, text); });
  for (std::size_t i = 0; i < program.nodes.size(); ++i) {
    for (const std::size_t operand : program.nodes[i].operands) {
      if (operand >= i) throw std::logic_error("an operand comes after its node");
    }
  }
  return accepted;
}

inline bool assembly(std::string_view text) {
  using rpu::Program;
  static const Format format = Format::parse("7,9,11,13,16/2");
  std::string image;
  const bool is_image = text.starts_with("sunzi");
  if (!accepts([&] {
        image = (is_image ? Program::from_image(text) : Program::assemble(format, text)).image();
      }))
    return false;
  if (Program::from_image(image).image() != image) throw std::logic_error("the image changed");
  return true;
}

}  // namespace sunzi::fuzz
