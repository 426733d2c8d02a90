#include "mpmath.hpp"

#include <cstring>

#include "foreign/view.hpp"
#include "parts.hpp"

namespace sunzi::python {
namespace {

using detail::Dyadic;
using detail::Exacts;
using detail::Packed;
using detail::Word;
using std::size_t;

nb::object checked(PyObject* result) {
  if (result == nullptr) throw nb::python_error();
  return nb::steal(result);
}

/// A string that is never freed.
nb::handle interned(const char* text) {
  return checked(PyUnicode_InternFromString(text)).release();
}

/// gmpy2's integer, as its header gmpy2.h has it. Its GMP may be another copy than ours, so its
/// words are read and written, and never allocated here.
struct GmpyInteger {
  PyObject head;
  __mpz_struct value;
  Py_hash_t hash;
};

__mpz_struct& words_of(nb::handle x) { return reinterpret_cast<GmpyInteger*>(x.ptr())->value; }

bool is_gmpy(nb::handle type) {
  static PyObject* known = nullptr;
  if (type.ptr() == known) return true;
  const auto* const info = reinterpret_cast<PyTypeObject*>(type.ptr());
  const std::string_view name = info->tp_name;
  if ((name != "gmpy2.mpz" && name != "mpz") || info->tp_basicsize != sizeof(GmpyInteger) ||
      info->tp_itemsize != 0)
    return false;
  const nb::object probe = type(-5) << nb::int_(64);
  if (!probe.type().is(type) || words_of(probe)._mp_size != -2 || words_of(probe)._mp_d[1] != 5)
    return false;
  known = type.inc_ref().ptr();
  return true;
}

/// Of objects that the collector need not look into.
template <class... Objects>
nb::object plain_tuple(Objects... objects) {
  nb::object tuple = checked(PyTuple_New(sizeof...(objects)));
  Py_ssize_t place = 0;
  (PyTuple_SET_ITEM(tuple.ptr(), place++, objects.release().ptr()), ...);
  PyObject_GC_UnTrack(tuple.ptr());
  return tuple;
}

/// The numbers of one context, and its matrices, which are dictionaries of their nonzero entries.
class Numbers {
 public:
  Numbers(nb::object real, nb::object complex, nb::object integer)
      : real_(std::move(real)), complex_(std::move(complex)), integer_(std::move(integer)) {}

  /// Complex if an entry is an mpc. None if one is NaN, infinite, vast or of another kind.
  [[nodiscard]] nb::object read(const nb::dict& entries, size_t rows, size_t columns) const {
    std::array<RationalMatrix, 2> parts{RationalMatrix(rows, columns), RationalMatrix()};
    detail::WordRoom room;
    size_t step = 0;
    const auto put = [&](size_t p, size_t e, nb::handle tuple) {
      if (parts.at(p).rows() == 0) parts.at(p) = RationalMatrix(rows, columns);
      detail::Store& store = *detail::Access::store(parts.at(p));
      store.entries()[e] = packed_odd(dyadic_of_mpf(tuple, room), store.packer);
    };
    try {
      for (const auto [key, entry] : entries) {
        answer_signals(++step);
        const size_t e = index_in(key, 0, rows) * columns + index_in(key, 1, columns);
        if (!entry.type().is(complex_)) {
          put(0, e, attribute(entry, real_name_));
          continue;
        }
        const nb::object both = attribute(entry, complex_name_);
        for (const size_t p : {0U, 1U}) put(p, e, nb::object(both[p]));
      }
    } catch (const std::invalid_argument&) {
      return nb::none();
    }
    if (parts[1].rows() == 0) return nb::cast(std::move(parts[0]));
    return nb::make_tuple(std::move(parts[0]), std::move(parts[1]));
  }

  /// The entries of a complex matrix are all mpc. In: binary numbers.
  [[nodiscard]] nb::dict write(nb::handle matrix) const {
    const Exacts a = borrowed_parts(matrix);
    MpfWriter tuple_of(integer_);
    const auto part = [&](size_t i, size_t c) {
      const Packed& x = a.cell(i, c);
      return tuple_of(x.is_in(detail::Radix::two) ? Dyadic::of(x)
                                                  : throw nb::value_error("a decimal has no bits"));
    };
    std::vector<nb::int_> numbers;
    for (size_t k = 0; k < std::max(a.rows(), a.columns()); ++k) numbers.emplace_back(k);
    auto* const type = reinterpret_cast<PyTypeObject*>((a.parts() == 1 ? real_ : complex_).ptr());
    const PausedCollector paused;
    nb::dict entries;
    for (size_t i = 0, step = 0; i < a.rows(); ++i) {
      for (size_t j = 0; j < a.columns(); ++j) {
        answer_signals(++step);
        if (a.is_zero(i, j)) continue;
        const nb::object entry = checked(type->tp_alloc(type, 0));
        a.parts() == 1
            ? nb::setattr(entry, real_name_, part(i, j))
            : nb::setattr(entry, complex_name_, plain_tuple(part(i, 2 * j), part(i, 2 * j + 1)));
        if (PyDict_SetItem(entries.ptr(), plain_tuple(numbers[i], numbers[j]).ptr(), entry.ptr()) !=
            0)
          throw nb::python_error();
      }
    }
    return entries;
  }

 private:
  /// So many new objects would start it again and again, and none of them is garbage.
  class PausedCollector {
   public:
    PausedCollector() = default;
    PausedCollector(const PausedCollector&) = delete;
    PausedCollector& operator=(const PausedCollector&) = delete;
    ~PausedCollector() {
      if (was_on_) PyGC_Enable();
    }

   private:
    bool was_on_ = PyGC_Disable() != 0;
  };

  [[noreturn]] static void decline() {
    PyErr_Clear();
    throw std::invalid_argument("not a matrix of mpmath's numbers");
  }
  static nb::object attribute(nb::handle entry, nb::handle name) {
    PyObject* const value = PyObject_GetAttr(entry.ptr(), name.ptr());
    if (value == nullptr) decline();
    return nb::steal(value);
  }
  /// NumPy's integers are keys too.
  static size_t index_in(nb::handle key, Py_ssize_t place, size_t count) {
    if (!PyTuple_Check(key.ptr()) || PyTuple_GET_SIZE(key.ptr()) != 2) decline();
    const auto index = static_cast<size_t>(PyLong_AsLong(PyTuple_GET_ITEM(key.ptr(), place)));
    if (index >= count) decline();
    return index;
  }

  nb::object real_;
  nb::object complex_;
  nb::object integer_;
  nb::handle real_name_ = interned("_mpf_");
  nb::handle complex_name_ = interned("_mpc_");
};

}  // namespace

Dyadic dyadic_of_mpf(nb::handle parts, detail::WordRoom& room) {
  if (!PyTuple_Check(parts.ptr()) || PyTuple_GET_SIZE(parts.ptr()) != 4)
    throw std::invalid_argument("expected one of mpmath's numbers");
  const auto number = [&](Py_ssize_t k) {
    int overflow = 0;
    const long x = PyLong_AsLongAndOverflow(PyTuple_GET_ITEM(parts.ptr(), k), &overflow);
    if (x == -1 && PyErr_Occurred() != nullptr) throw nb::python_error();
    return overflow == 0 ? x : std::numeric_limits<long>::max();
  };
  const long twos = number(2);
  const long bits = number(3);
  if (bits < 0) throw std::invalid_argument("NaN and infinity have no exact value");
  if (twos > detail::most_foreign_twos || twos < -detail::most_foreign_twos)
    throw std::invalid_argument("the exponent is too large");
  const nb::handle mantissa = PyTuple_GET_ITEM(parts.ptr(), 1);
  if (is_gmpy(mantissa.type())) {
    const __mpz_struct& z = words_of(mantissa);
    return {{z._mp_d, static_cast<size_t>(std::abs(z._mp_size))}, twos, number(0) != 0};
  }
  static const nb::handle to_bytes = interned("to_bytes");
  static const nb::handle little = interned("little");
  const size_t words = (static_cast<size_t>(bits) + 63) / 64;
  const nb::bytes bytes(checked(PyNumber_Index(mantissa.ptr())).attr(to_bytes)(8 * words, little));
  room.resize(words);
  std::memcpy(room.data(), bytes.data(), 8 * words);
  return Dyadic::trimmed(room, twos, number(0) != 0);
}

MpfWriter::MpfWriter(nb::handle integer_type)
    : type_(integer_type),
      gmpy_(is_gmpy(integer_type)),
      from_bytes_(nb::int_(0).attr("from_bytes")) {}

nb::object MpfWriter::integer(std::span<const Word> words) {
  if (!gmpy_ || words.empty()) {
    static const nb::handle little = interned("little");
    nb::object x = from_bytes_(nb::bytes(words.data(), words.size_bytes()), little);
    return x.type().is(type_) ? x : type_(x);
  }
  // gmpy2 makes the room, by negating an integer that is as long.
  if (words.size() > pattern_words_) {
    pattern_ = type_(-1) << nb::int_(64 * words.size() - 1);
    pattern_words_ = words.size();
  }
  nb::object x = -pattern_;
  __mpz_struct& z = words_of(x);
  if (!x.type().is(type_) || Py_REFCNT(x.ptr()) != 1 || z._mp_alloc < std::ssize(words)) {
    gmpy_ = false;
    return integer(words);
  }
  std::ranges::copy(words, z._mp_d);
  z._mp_size = static_cast<int>(words.size());
  return x;
}

nb::object MpfWriter::operator()(Dyadic x) {
  const long low = x.zero() ? 0 : x.low();
  const long bits = x.zero() ? 0 : x.top() - low;
  room_.resize(static_cast<size_t>(bits + 63) / 64);
  x.fill(room_, low);
  return plain_tuple(nb::int_(x.negative ? 1 : 0), integer(room_), nb::int_(low), nb::int_(bits));
}

void bind_mpmath(nb::module_& module) {
  nb::class_<Numbers>(module, "MpmathNumbers")
      .def(nb::init<nb::object, nb::object, nb::object>())
      .def("read", &Numbers::read)
      .def("write", &Numbers::write);
}

}  // namespace sunzi::python
