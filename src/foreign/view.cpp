#include "foreign/view.hpp"

#include <atomic>

#include "foreign/floats.hpp"
#include "foreign/long_numbers.hpp"
#include "sunzi/error.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

template <class Function>
auto with_type(NumberType type, const Function& function) {
  switch (type) {
    case NumberType::binary32:
      return function(Binary32());
    case NumberType::binary64:
      return function(Binary64());
    case NumberType::extended:
      return function(Extended());
    case NumberType::binary128:
      return function(Binary128());
    case NumberType::double_double:
      return function(Doubled<2>());
    case NumberType::quad_double:
      return function(Doubled<4>());
    case NumberType::mpfr:
      return function(MpfrNumber());
    case NumberType::mpf:
      return function(MpfNumber());
    default:
      return function(MpzNumber());
  }
}

/// Some rows, which are few enough to stay in the cache while their columns are visited.
struct Strip {
  /// Calls visit(i, j) in the order of the view's memory.
  template <class Visit>
  [[gnu::always_inline]] void for_entries(const ForeignView& view, const Visit& visit) const {
    const bool across = !view.is_by_columns();
    const size_t lines = across ? end - first : view.columns;
    const size_t length = across ? view.columns : end - first;
    for (size_t line = 0; line < lines; ++line) {
      for (size_t k = 0; k < length; ++k) visit(first + (across ? line : k), across ? k : line);
    }
  }

  size_t first;
  size_t end;
};

void for_strips(const ForeignView& view, size_t rows, const std::function<void(Strip)>& task) {
  if (view.columns == 0) return;
  const size_t height = std::max<size_t>(8, tuning::ball_run / view.columns);
  const double work = static_cast<double>(rows * view.columns) * tuning::header_work *
                      (1 + static_cast<double>(bytes_of(view.type)) / 4);
  parallel_for(ceil_div(rows, height), work, [&](size_t s) {
    task({s * height, std::min(rows, (s + 1) * height)});
  });
}

template <class Type>
RationalMatrix read_part(ForeignView from, size_t part, Triangle triangle,
                         std::atomic<bool>& finite) {
  std::unique_ptr<Store> store = store_for(from.rows, from.columns);
  if (Type::size > sizeof(Word))
    store->arena.expect(from.rows * from.columns * Type::size / sizeof(Word));
  Packed* const entries = store->entries().data();
  from.data += part * Type::size;
  const std::uint32_t flip = from.conjugated && part == 1 ? Packed::negative_bit : 0;
  for_strips(from, from.rows, [&](Strip strip) {
    Packer packer(store->arena, tuning::ball_run);
    strip.for_entries(from, [&, from, entries, flip, triangle](size_t i, size_t j) {
      Packed& x = entries[i * from.columns + j];
      if (triangle != Triangle::both &&
          (i == j ? part == 1 : (i < j) == (triangle == Triangle::lower))) {
        x = {};
      } else if (Type::special(from.at(i, j)) != 0) {
        x = {};
        finite = false;
      } else {
        x = Type::read(from.at(i, j), packer);
        if (flip != 0 && !x.zero()) x.tag ^= flip;
      }
    });
  });
  return matrix_of(from.rows, from.columns, std::move(store));
}

Reading read_triangle(const ForeignView& from, Triangle triangle) {
  std::atomic<bool> finite = true;
  Exacts values = Exacts::of_parts(from.parts, [&](size_t p) {
    return with_type(from.type,
                     [&]<class Type>(Type) { return read_part<Type>(from, p, triangle, finite); });
  });
  return {std::move(values), finite};
}

template <class Type>
void write_part(const Packed* values, size_t rows, const ForeignView& to, const Target* only) {
  for_strips(to, rows, [&](Strip strip) {
    mpz_class room;
    strip.for_entries(to, [&, to, values, only](size_t i, size_t j) {
      std::byte* const at = to.at(i, j);
      if (only != nullptr && Type::target(at) != *only) return;
      static constexpr Packed zero{};
      const Packed& x = values != nullptr ? values[i * to.columns + j] : zero;
      const auto wanted = [&] {
        return std::is_same_v<Type, MpzNumber> ? std::max(std::lround(bits_of(x)), 0L) + 4
                                               : Type::target(at).bits + 2;
      };
      Type::write(at, x.is_in(Radix::two) ? x : leading_bits(x, wanted(), room).borrowed());
    });
  });
}

}  // namespace

void require_moderate(long twos) {
  if (twos > most_foreign_twos || twos < -most_foreign_twos)
    throw Overflow("an entry's binary exponent is beyond ±4,000,000; scale the matrix");
}

size_t bytes_of(NumberType type) {
  return with_type(type, []<class Type>(Type) { return Type::size; });
}

Reading read_all(const ForeignView& from) { return read_triangle(from, Triangle::both); }

Exacts read_finite(const ForeignView& from, Triangle triangle) {
  const Reading found = read_triangle(from, triangle);
  if (!found.finite) throw NotFinite();
  return triangle == Triangle::both ? found.values : hermitian_from(found.values, triangle);
}

Exacts hermitian_from(const Exacts& a, Triangle triangle) {
  require_square(a, "this function");
  Store scratch;
  return copied_parts(a.rows(), a.rows(), a.parts(), [&](size_t i, size_t j, size_t p) {
    if (i == j && p == 1) return Packed{};
    if ((i > j) == (triangle == Triangle::lower)) return part_of(a, i, j, p);
    return p == 0 ? part_of(a, j, i, 0) : scratch.packer.negated(part_of(a, j, i, 1));
  });
}

std::vector<Target> targets_of(const ForeignView& view) {
  if (view.rows == 0 || view.columns == 0) return {};
  return with_type(view.type, [&]<class Type>(Type) {
    std::vector<Target> all{Type::target(view.data)};
    if (view.type != NumberType::mpfr && view.type != NumberType::mpf) return all;
    for (size_t p = 0; p < view.parts; ++p) {
      Strip{0, view.rows}.for_entries(view, [&](size_t i, size_t j) {
        const Target own = Type::target(view.at(i, j) + p * Type::size);
        if (std::ranges::find(all, own) == all.end()) all.push_back(own);
      });
    }
    return all;
  });
}

void write_rows(const Exacts& values, const ForeignView& to, size_t first_row, const Target* only) {
  with_type(to.type, [&]<class Type>(Type) {
    for (size_t p = 0; p < to.parts; ++p) {
      ForeignView part = to;
      part.data = to.at(first_row, 0) + p * Type::size;
      write_part<Type>(p < values.parts() ? entries_of(values.part(p)).data() : nullptr,
                       values.rows(), part, only);
    }
  });
}

double special_at(const ForeignView& view, size_t i, size_t j, size_t part) {
  if (part >= view.parts) return 0;
  const double x = with_type(view.type, [&]<class Type>(Type) {
    return Type::special(view.at(i, j) + part * Type::size);
  });
  return view.conjugated && part == 1 ? -x : x;
}

void write_special(const ForeignView& view, size_t i, size_t j, size_t part, double x) {
  with_type(view.type,
            [&]<class Type>(Type) { Type::write_special(view.at(i, j) + part * Type::size, x); });
}

}  // namespace sunzi::detail
