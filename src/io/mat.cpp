// Reads MATLAB's MAT-files of level 5, which its versions 5 to 7 write: a header, and then tagged
// elements, each of which zlib may have compressed.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "io/gzip.hpp"
#include "io/members.hpp"
#include "io/npy.hpp"
#include "io/readers.hpp"
#include "io/scattered.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using std::uint32_t;

constexpr size_t header_bytes = 128;
/// Enough of an array for its flags, its sides and its name.
constexpr size_t start_bytes = 4096;

enum Type : uint32_t { matrix_type = 14, compressed_type = 15 };
enum Class : uint32_t { sparse_class = 5, last_numeric_class = 15, opaque_class = 17 };

struct Element {
  uint32_t type;
  string_view data;
};

class Elements {
 public:
  Elements(const Source& source, string_view bytes)
      : source_(source), rest_(bytes), big_endian_(source.text[126] == 'M') {}

  [[nodiscard]] bool done() const { return rest_.size() < 8; }
  [[noreturn]] void damaged() const {
    source_.refuse("the MAT-file is damaged or cut short; save it again");
  }

  [[nodiscard]] uint32_t word(string_view bytes, size_t i) const {
    if (bytes.size() < 4 * (i + 1)) damaged();
    uint32_t value = 0;
    std::memcpy(&value, &bytes[4 * i], sizeof value);
    return big_endian_ ? __builtin_bswap32(value) : value;
  }

  /// If `partly`, its data may be cut short.
  Element next(bool partly = false) {
    const uint32_t tag = word(rest_, 0);
    const bool small = tag >> 16U != 0;  // its data shares the eight bytes
    const size_t start = small ? 4 : 8;
    const size_t size = small ? tag >> 16U : word(rest_, 1);
    if ((size > rest_.size() - start && !partly) || (small && size > 4)) damaged();
    const Element element{tag & 0xFFFFU, rest_.substr(start, size)};
    rest_.remove_prefix(
        std::min(rest_.size(), tag == compressed_type ? start + size : round_up(start + size, 8)));
    return element;
  }

  /// The element's numbers, as a matrix of these rows that is stored by columns. By default,
  /// all in one column. They may be of a narrower type than their array.
  [[nodiscard]] Exacts numbers(Element element,
                               std::optional<std::pair<size_t, size_t>> shape = {}) const {
    constexpr string_view kinds = " iuiuiuf f  iu";
    constexpr std::array<size_t, kinds.size()> sizes{0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
    if (element.type >= sizes.size() || sizes[element.type] == 0) damaged();
    const size_t count = element.data.size() / sizes[element.type];
    const auto [rows, columns] = shape.value_or(std::pair<size_t, size_t>(count, 1));
    if (rows * columns != count) damaged();
    return read_npy_rows(
        source_, {kinds[element.type], sizes[element.type], big_endian_, true, rows, columns},
        element.data, 0);
  }

 private:
  const Source& source_;
  string_view rest_;
  bool big_endian_;
};

/// An array, of which at least the start is there.
class Array {
 public:
  Array(const Source& source, string_view bytes) : parts_(source, bytes) {
    flags_ = parts_.word(parts_.next().data, 0);
    if (kind() != opaque_class) {
      const string_view sides = parts_.next().data;
      for (size_t i = 0; i < sides.size() / 4; ++i) sides_.push_back(parts_.word(sides, i));
    }
    name_ = parts_.next().data;
  }

  [[nodiscard]] Member member() const {
    constexpr std::array<string_view, 5> others{"an object", "a cell array", "a structure",
                                                "an object", "text"};
    string_view obstacle;
    if (kind() < sparse_class || kind() > last_numeric_class) {
      obstacle = others[kind() < others.size() ? kind() : 0];
    } else if (sides_.size() != 2) {
      obstacle = "an array of more than two dimensions";
    }
    return {std::string(name_), std::string(obstacle)};
  }

  /// In: no obstacle.
  Exacts read() {
    const Element first = parts_.next();
    // Octave gives a sparse logical array the class of a dense one.
    if (kind() != sparse_class && (!logical() || parts_.done()))
      return values_of(first, std::pair(sides_[0], sides_[1]));
    const RationalMatrix places = parts_.numbers(first).take();
    const RationalMatrix starts = parts_.numbers(parts_.next()).take();
    Element data = parts_.next();
    // MATLAB tags the bytes of a logical one as doubles.
    if (logical() && data.data.size() <= places.rows()) data.type = 2;
    const Exacts values = values_of(data, {});
    Scattered a(sides_[0], sides_[1], values.parts());
    if (!a.add_compressed(false, entries_of(starts), entries_of(places), values)) parts_.damaged();
    return a.take();
  }

 private:
  /// The imaginary parts, if there are any, are the next element.
  Exacts values_of(Element first, std::optional<std::pair<size_t, size_t>> shape) {
    Exacts real = parts_.numbers(first, shape);
    if ((flags_ & 0x800U) == 0) return real;
    return Exacts::joined(real,
                          parts_.numbers(parts_.next(), std::pair(real.rows(), real.columns())));
  }

  [[nodiscard]] uint32_t kind() const { return flags_ & 0xFFU; }
  [[nodiscard]] bool logical() const { return (flags_ & 0x200U) != 0; }

  Elements parts_;
  uint32_t flags_;
  std::vector<size_t> sides_;
  string_view name_;
};

}  // namespace

bool is_mat(string_view bytes) {
  using namespace std::string_view_literals;
  return bytes.size() >= header_bytes &&
         (bytes.substr(124, 4) == "\0\1IM"sv || bytes.substr(124, 4) == "\1\0MI"sv);
}

Exacts read_mat(const Source& source, const ReadOptions& options) {
  Source expanded;
  const auto array_of = [&](const Element& element, bool whole) {
    if (element.type != compressed_type) return Array(source, element.data);
    expanded = inflated(source.name, element.data, whole ? npos : start_bytes);
    return Array(source, Elements(source, expanded.text).next(!whole).data);
  };
  std::vector<Element> arrays;
  std::vector<Member> members;
  for (Elements all(source, source.text.substr(header_bytes)); !all.done();) {
    const Element element = all.next();
    if (element.type != matrix_type && element.type != compressed_type) all.damaged();
    Member member = array_of(element, false).member();
    if (member.name.empty()) continue;  // the data of the file's objects
    arrays.push_back(element);
    members.push_back(std::move(member));
  }
  return array_of(arrays[choose_member(source, options, members, "variable")], true).read();
}

}  // namespace sunzi::detail
