#include "io/npy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

#include "convert/decimal.hpp"
#include "sunzi/error.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
static_assert(std::endian::native == std::endian::little);

constexpr string_view magic = "\x93NUMPY";

/// The text after 'key': in the dictionary.
string_view value_of(const Source& source, string_view header, string_view key) {
  const size_t colon = header.find(':', header.find(key));
  if (colon == npos) source.refuse(fmt::format("the .npy header has no {}", key));
  return trimmed(header.substr(colon + 1));
}

NpyHeader parse_header(const Source& source, string_view text) {
  NpyHeader header;
  string_view type = value_of(source, text, "descr");
  type = type.empty() || type.starts_with('[') ? "records"
                                               : type.substr(1, type.find(type.front(), 1) - 1);
  if (type.size() >= 3) {
    header.big_endian = type[0] == '>';
    header.kind = type[1];
    if (std::from_chars(type.begin() + 2, type.end(), header.size).ptr != type.end())
      header.size = 0;
  }
  const bool whole = string_view("iub").find(header.kind) != npos && header.size <= 8;
  const bool floating =
      header.kind == 'f' && header.size >= 2 && header.size <= sizeof(long double);
  const bool complex =
      header.kind == 'c' && header.size >= 8 && header.size <= 2 * sizeof(long double);
  if (!std::has_single_bit(header.size) || (!whole && !floating && !complex)) {
    header.obstacle = "of the type " + quoted(type);
  }
  header.by_columns = value_of(source, text, "fortran_order").starts_with("True");

  string_view shape = value_of(source, text, "shape");
  if (!shape.starts_with('(') || shape.find(')') == npos)
    source.refuse("the .npy header has no shape");
  shape = trimmed(shape.substr(1, shape.find(')') - 1));
  for (size_t* const extent : {&header.rows, &header.columns}) {
    if (shape.empty()) break;
    if (std::from_chars(shape.begin(), shape.end(), *extent).ec != std::errc())
      source.refuse("the .npy header has a bad shape");
    shape = shape.find(',') == npos ? "" : trimmed(shape.substr(shape.find(',') + 1));
  }
  if (!shape.empty() && header.obstacle.empty())
    header.obstacle = "an array of more than two dimensions";
  return header;
}

NpyHeader take_any_header(const Source& source, string_view& rest) {
  rest.remove_prefix(magic.size());
  const auto take = [&](size_t count) {
    if (rest.size() < count) source.refuse("the .npy file is cut short");
    return std::exchange(rest, rest.substr(count)).substr(0, count);
  };
  const char version = take(2).front();
  if (version < 1 || version > 3) source.refuse("this version of .npy is not known");
  std::uint32_t length = 0;
  const string_view length_bytes = take(version == 1 ? 2 : 4);
  std::memcpy(&length, length_bytes.data(), length_bytes.size());
  return parse_header(source, take(length));
}

template <class T>
T load_as(const std::array<char, 16>& bytes) {
  T value;
  std::memcpy(&value, bytes.data(), sizeof value);
  return value;
}

long double load_float(const std::array<char, 16>& bytes, size_t size) {
  if (size == 4) return load_as<float>(bytes);
  if (size == 8) return load_as<double>(bytes);
  if (size != 2) return load_as<long double>(bytes);  // this machine's, as in NumPy
  const unsigned half = load_as<std::uint16_t>(bytes);
  const int exponent = static_cast<int>(half >> 10U & 31U);
  const double value = exponent == 31 ? HUGE_VAL
                                      : std::ldexp((half & 1023U) + (exponent > 0 ? 1024 : 0),
                                                   std::max(exponent, 1) - 25);
  return half >> 15U != 0 ? -value : value;
}

/// In: a finite float, whose mantissa has at most 128 bits.
Packed packed_long_double(long double value, Packer& packer) {
  int exponent = 0;
  const long double scaled = std::frexp(std::abs(value), &exponent) * 0x1p64L;
  const auto high = static_cast<Word>(scaled);
  const auto low = static_cast<Word>((scaled - static_cast<long double>(high)) * 0x1p64L);
  if (low == 0) return packed_float(high, value < 0, exponent - 64);
  return packer.pack(Radix::two, std::array{low, high}, value < 0, exponent - 128);
}

RationalMatrix read_npy_part(const Source& source, const NpyHeader& header, string_view entries,
                             size_t first_row, size_t part) {
  const size_t size = header.kind == 'c' ? header.size / 2 : header.size;
  std::unique_ptr<Store> store = store_for(header.rows, header.columns);
  for (size_t e = 0; e < header.rows * header.columns; ++e) {
    const size_t i = header.by_columns ? e % header.rows : e / header.columns;
    const size_t j = header.by_columns ? e / header.rows : e % header.columns;
    std::array<char, 16> bytes{};
    std::ranges::copy(entries.substr(e * header.size + part * size, size), bytes.begin());
    if (header.big_endian) std::reverse(bytes.data(), bytes.data() + size);
    Packed& entry = store->entries()[i * header.columns + j];
    if (header.kind == 'f' || header.kind == 'c') {
      const long double value = load_float(bytes, size);
      if (!std::isfinite(value))
        source.refuse(
            fmt::format("row {}, column {}: NaN or infinity; every entry needs a finite number",
                        first_row + i + 1, j + 1));
      entry = size <= 8 ? packed_double(static_cast<double>(value))
                        : packed_long_double(value, store->packer);
    } else if (header.kind == 'i') {
      const size_t unused = 64 - 8 * header.size;
      const Plain value(load_as<std::int64_t>(bytes) << unused >> unused);
      entry = packed_integer(value.size, value.negative);
    } else {
      entry = packed_integer(load_as<std::uint64_t>(bytes));
    }
  }
  return matrix_of(header.rows, header.columns, std::move(store));
}

}  // namespace

bool is_npy(string_view bytes) { return bytes.starts_with(magic); }

std::string npy_obstacle(const Source& start) {
  string_view rest = start.text;
  try {
    return is_npy(rest) ? take_any_header(start, rest).obstacle : "no array";
  } catch (const std::invalid_argument&) {
    return "damaged, or of records";
  }
}

NpyHeader take_npy_header(const Source& source, string_view& rest) {
  NpyHeader header = take_any_header(source, rest);
  if (!header.obstacle.empty())
    source.refuse(fmt::format("this is {}; save a matrix of numbers", header.obstacle));
  return header;
}

void refuse_npy_size(const Source& source, const NpyHeader& header, size_t bytes) {
  source.refuse(fmt::format("has {} bytes of entries, which is not what a {}x{} array takes", bytes,
                            header.rows, header.columns));
}

Exacts read_npy(const Source& source) {
  string_view rest = source.text;
  const NpyHeader header = take_npy_header(source, rest);
  if (static_cast<double>(header.rows) * static_cast<double>(header.columns) *
          static_cast<double>(header.size) !=
      static_cast<double>(rest.size())) {
    refuse_npy_size(source, header, rest.size());
  }
  return read_npy_rows(source, header, rest, 0);
}

Exacts read_npy_rows(const Source& source, const NpyHeader& header, string_view entries,
                     size_t first_row) {
  return Exacts::of_parts(header.kind == 'c' ? 2 : 1, [&](size_t p) {
    return read_npy_part(source, header, entries, first_row, p);
  });
}

std::string npy_header(size_t rows, size_t columns, size_t parts) {
  std::string header =
      fmt::format("{{'descr': '<{}', 'fortran_order': False, 'shape': ({}, {}), }}",
                  parts == 1 ? "f8" : "c16", rows, columns);
  header.resize(117, ' ');  // the entries start at byte 128
  return fmt::format("{}{}{}{}{}{}\n", magic, '\1', '\0', static_cast<char>(header.size() + 1),
                     '\0', header);
}

std::array<char, 8> npy_entry(const Packed& x, size_t row, size_t column) {
  try {
    return std::bit_cast<std::array<char, 8>>(to_double(x));
  } catch (const Overflow&) {
    throw Overflow(
        fmt::format("the entry in row {}, column {} is too large for the doubles of a .npy file; "
                    "write .csv or .json",
                    row + 1, column + 1));
  }
}

}  // namespace sunzi::detail
