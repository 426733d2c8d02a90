// NumPy's arrays, in place, through the buffer protocol.
#include "foreign/gemm.hpp"
#include "parts.hpp"

namespace sunzi::python {
namespace {

using detail::Exacts;
using detail::ForeignView;

/// Of a matrix of floats, for as long as it lives.
class ArrayView {
 public:
  ArrayView(nb::handle array, bool writable) {
    if (PyObject_GetBuffer(array.ptr(), &buffer_, writable ? PyBUF_RECORDS : PyBUF_RECORDS_RO) != 0)
      throw nb::python_error();
  }
  ArrayView(const ArrayView&) = delete;
  ArrayView& operator=(const ArrayView&) = delete;
  ~ArrayView() { PyBuffer_Release(&buffer_); }

  [[nodiscard]] ForeignView view() const {
    const std::string_view format = buffer_.format;
    const std::size_t kind = std::string_view("fdg").find(format.back());
    if (buffer_.ndim != 2 || kind > 2 || format.find_first_of(">!") != std::string_view::npos)
      throw nb::type_error("expected a matrix of floats in this machine's byte order");
    constexpr std::array types{detail::NumberType::binary32, detail::NumberType::binary64,
                               detail::long_double_type};
    return {static_cast<std::byte*>(buffer_.buf),
            types.at(kind),
            format.find('Z') == std::string_view::npos ? 1U : 2U,
            static_cast<std::size_t>(buffer_.shape[0]),
            static_cast<std::size_t>(buffer_.shape[1]),
            buffer_.strides[0],
            buffer_.strides[1]};
  }

 private:
  Py_buffer buffer_{};
};

}  // namespace

void bind_arrays(nb::module_& module) {
  module.def("read_array", [](nb::handle array) {
    const ArrayView from(array, false);
    return taken_parts(unlocked([view = from.view()] { return read_finite(view); }));
  });
  module.def("write_array", [](nb::handle matrix, nb::handle array) {
    const ArrayView to(array, true);
    const ForeignView view = to.view();
    const Exacts values = borrowed_parts(matrix);
    if (values.rows() != view.rows || values.columns() != view.columns)
      throw std::invalid_argument("the array has another shape");
    unlocked([&] { write_rows(values, view); });
  });
  module.def("multiply_arrays", [](nb::handle a, nb::handle b, nb::handle c) {
    const ArrayView left(a, false);
    const ArrayView right(b, false);
    const ArrayView sums(c, true);
    static const Exacts one = RationalMatrix{{1}};
    static const Exacts zero = RationalMatrix(1, 1);
    unlocked([x = left.view(), y = right.view(), z = sums.view()] { gemm(one, x, y, zero, z); });
  });
}

}  // namespace sunzi::python
