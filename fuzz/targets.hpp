// What the fuzzers run, and the tests replay. Any input must give a result or a documented error,
// and what was read must survive being written and read again.
#pragma once

#include <zlib.h>

#include <cstdio>
#include <cstdlib>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>

#include "calc/parser.hpp"
#include "convert/decimal.hpp"
#include "exact/exact_matrix.hpp"
#include "exact/printing.hpp"
#include "exact/scanner.hpp"
#include "io/readers.hpp"
#include "io/row_reader.hpp"
#include "io/write.hpp"
#include "product/exacts_product.hpp"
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

/// Slow to expand, and no different.
inline bool is_vast(const detail::Packed& x) {
  return std::abs(x.form() == detail::general_form ? x.general->exponent : x.exponent) > 1000;
}

/// The scanner of matrix files and their printer must agree with those of single numbers, wherever
/// in a text the number stands, and on every path.
inline bool number(std::string_view text) {
  using namespace detail;
  Exact expected;
  const bool accepted = accepts([&] { expected = parse_number(text); });
  const std::string around = std::string(70, '7') + "," + std::string(text) + ",7777";
  const std::string_view before = kernels().name;
  for (const Kernels* path : available_kernels()) {
    use_kernels(path->name);
    Store store;
    std::array<Packed, 2> values{};
    if (accepts([&] { values[0] = parse_number(text, store.packer); }) != accepted)
      throw std::logic_error("the parsers differ in what they take");
    const bool scanned = DecimalScanner(around, store.packer).scan(&around[71], values[1]) ==
                         &around[71] + text.size();
    if (scanned && !accepted) throw std::logic_error("the scanner takes what is no number");
    for (const Packed& x : std::span(values).first(scanned ? 2 : accepted ? 1 : 0)) {
      for (const std::size_t digits :
           {text.size() % 40 + 1, is_vast(x) ? text.size() : all_digits}) {
        std::string plain;
        fmt::memory_buffer packed;
        append_number(plain, expected, digits);
        append_numbers(packed, {&x, 1}, digits, ' ');
        if (to_string(packed) != plain + ' ')
          throw std::logic_error("the number changed: " + plain);
      }
    }
  }
  use_kernels(before);
  return accepted;
}

/// The input's first line, and then the others many times, are a file that is read in small pieces.
inline bool stream(std::string_view bytes) {
  const std::size_t head = bytes.find('\n') + 1;
  std::string text(bytes.substr(0, head));
  const bool binary = detail::is_npy(bytes) || detail::is_gzip(bytes);
  const auto lines = static_cast<std::size_t>(std::ranges::count(bytes.substr(head), '\n'));
  for (std::size_t copies = binary || lines == 0 ? 1 : 600 / lines + 2; copies > 0; --copies)
    text += bytes.substr(head);

  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
  if (!file || std::fwrite(text.data(), 1, text.size(), file.get()) != text.size() ||
      std::fflush(file.get()) != 0)
    throw std::runtime_error("cannot write a temporary file");
  const std::string path = fmt::format("/dev/fd/{}", fileno(file.get()));
  std::vector<RationalMatrix> pieces;  // of cells, real or not
  const bool accepted = accepts([&] {
    detail::RowReader reader(path, {}, 16 + bytes.size() % 97);
    while (auto rows = reader.next()) pieces.push_back(cells_of(*rows));
  });
  for (const RationalMatrix& rows : pieces) {
    if (rows.columns() != pieces.front().columns())
      throw std::logic_error("the pieces differ in width");
  }
  RationalMatrix whole;
  if (!accepts([&] { whole = cells_of(detail::read_file(path, {})); }) || !accepted ||
      pieces.empty())
    return false;
  const auto all = detail::Selection::stacked(pieces);
  // The last lines decide a whole file's delimiter, and those of a piece are other lines.
  if ((lines <= 1 || binary) && std::ranges::none_of(all.entries, is_vast) &&
      !std::ranges::equal(all.entries, detail::entries_of(whole)))
    throw std::logic_error("the pieces are not the matrix");
  return true;
}

inline bool matrix(std::string_view bytes) {
  detail::Exacts a;
  ReadOptions options;
  if (bytes.size() % 8 == 7) options.header = bytes.size() % 16 == 7;
  if (!accepts([&] { a = detail::read_source({"input", std::string(bytes)}, options); }))
    return false;
  const RationalMatrix cells = cells_of(a);
  const auto entries = detail::entries_of(cells);
  if (entries.empty() || entries.size() > 1000) return true;
  for (const detail::Packed& x : entries) {
    if (is_vast(x)) return true;
  }
  using detail::FileFormat;
  for (const auto format : {FileFormat::csv, FileFormat::tsv, FileFormat::spaces,
                            FileFormat::matrix_market, FileFormat::json}) {
    std::string text;
    write_as(format, a, all_digits, [&](std::string_view piece) { text += piece; });
    const detail::Exacts again = detail::read_source({"output", text}, {});
    if (again != a || again.parts() != a.parts())
      throw std::logic_error("the matrix changed: " + text);
  }
  return true;
}

inline bool octave(std::string_view text) {
  return matrix(std::string("# name: a\n# type: ").append(text));
}

inline bool mat(std::string_view bytes) {
  using namespace std::string_view_literals;
  return matrix(std::string(124, ' ')
                    .append(bytes.starts_with('\0') ? "\1\0MI"sv : "\0\1IM"sv)
                    .append(bytes));
}

/// The input is the names and contents of an archive's files, with a form feed after each. Changes
/// to a real archive would hardly pass its checksums.
inline bool archive(std::string_view parts) {
  const auto take = [&] {
    const std::string_view part = parts.substr(0, parts.find('\f'));
    parts.remove_prefix(std::min(parts.size(), part.size() + 1));
    return part;
  };
  const auto numbers = [](std::initializer_list<std::size_t> halves) {
    std::string bytes;
    for (const std::size_t half : halves)
      bytes.append({static_cast<char>(half), static_cast<char>(half >> 8U)});
    return bytes;
  };
  std::string files;
  std::string directory;
  std::size_t count = 0;
  for (; !parts.empty(); ++count) {
    const std::string_view name = take();
    const std::string_view content = take();
    const std::size_t sum =
        crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size());
    const std::string facts = numbers(
        {10, 0, 0, 0, 0, sum, sum >> 16U, content.size(), 0, content.size(), 0, name.size(), 0});
    directory.append("PK\1\2")
        .append(numbers({10}))
        .append(facts)
        .append(numbers({0, 0, 0, 0, 0, files.size(), 0}))
        .append(name);
    files.append("PK\3\4").append(facts).append(name).append(content);
  }
  return matrix(files + directory + "PK\5\6" +
                numbers({0, 0, count, count, directory.size(), 0, files.size(), 0, 0}));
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

/// By the names of their folders in the corpus.
inline const std::map<std::string_view, bool (*)(std::string_view)> targets{
    {"matrix", matrix}, {"number", number},   {"stream", stream}, {"octave", octave},
    {"mat", mat},       {"archive", archive}, {"calc", calc},     {"assembly", assembly}};

}  // namespace sunzi::fuzz
