#include "arguments.hpp"

#include <cfenv>
#include <numeric>

#include "sunzi/linalg.hpp"
#include "support/memory.hpp"

namespace sunzi::c {
namespace {

using detail::ForeignView;
using detail::NumberType;
using std::size_t;

[[noreturn]] void refuse(std::string_view name, std::string_view fault) {
  throw std::invalid_argument(fmt::format("{} {}", name, fault));
}

int failed(int status, const char* why) noexcept {
  try {
    message() = why;
  } catch (const std::bad_alloc&) {
    message().clear();
  }
  return status;
}

/// The caller may have another rounding mode, flush to zero, or trap.
class DefaultEnvironment {
 public:
  DefaultEnvironment() {
    std::fegetenv(&callers_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultEnvironment(const DefaultEnvironment&) = delete;
  DefaultEnvironment& operator=(const DefaultEnvironment&) = delete;
  ~DefaultEnvironment() { std::fesetenv(&callers_); }

 private:
  std::fenv_t callers_{};
};

}  // namespace

ForeignView input(const sunzi_matrix* matrix, std::string_view name) {
  using enum NumberType;
  constexpr std::array types{binary32,  binary64,      detail::long_double_type,
                             binary128, double_double, quad_double,
                             mpfr,      mpf,           mpz};
  if (matrix == nullptr) refuse(name, "is NULL");
  const int real = matrix->type & ~SUNZI_COMPLEX;
  if (real < SUNZI_FLOAT || real > SUNZI_MPZ)
    refuse(name, fmt::format("has the unknown type {}", matrix->type));
  const NumberType type = types.at(static_cast<size_t>(real - SUNZI_FLOAT));
  const size_t parts = real == matrix->type ? 1 : 2;
  const size_t bytes = parts * detail::bytes_of(type);
  const auto step = [&](size_t count, std::ptrdiff_t stride) {
    const double reach = static_cast<double>(count) * static_cast<double>(bytes) *
                         std::max(std::abs(static_cast<double>(stride)), 1.0);
    if (count > 1 && reach > 0x1p56) refuse(name, "has a side or a stride that no memory holds");
    return count > 1 ? stride * static_cast<std::ptrdiff_t>(bytes) : 0;
  };
  const bool empty = matrix->rows == 0 || matrix->columns == 0;
  if (matrix->data == nullptr && !empty) refuse(name, "has no data");
  static std::byte nothing;
  return {empty ? &nothing : static_cast<std::byte*>(matrix->data),
          type,
          parts,
          matrix->rows,
          matrix->columns,
          step(matrix->rows, matrix->row_stride),
          step(matrix->columns, matrix->column_stride)};
}

ForeignView output(const sunzi_matrix* matrix, std::string_view name, size_t rows, size_t columns) {
  const ForeignView view = input(matrix, name);
  if (view.rows != rows || view.columns != columns)
    refuse(name,
           fmt::format("is {}x{}, and must be {}x{}", view.rows, view.columns, rows, columns));
  if (rows == 0 || columns == 0) return view;
  const auto down = static_cast<size_t>(std::abs(view.row_step));
  const auto across = static_cast<size_t>(std::abs(view.column_step));
  const size_t common = std::gcd(down, across);
  if ((rows > 1 && down == 0) || (columns > 1 && across == 0) ||
      (rows > 1 && columns > 1 && across / common < rows && down / common < columns))
    refuse(name, "has strides that give two entries one place");
  return view;
}

std::string& message() {
  thread_local std::string text;
  return text;
}

int status_of(const std::function<void()>& work) noexcept {
  const DefaultEnvironment environment;
  try {
    message().clear();
    work();
    return SUNZI_OK;
  } catch (const SingularMatrix& error) {
    return failed(SUNZI_SINGULAR, error.what());
  } catch (const NotPositiveDefinite& error) {
    return failed(SUNZI_NOT_DEFINITE, error.what());
  } catch (const Defective& error) {
    return failed(SUNZI_DEFECTIVE, error.what());
  } catch (const detail::NotFinite& error) {
    return failed(SUNZI_NOT_FINITE, error.what());
  } catch (const std::invalid_argument& error) {
    return failed(SUNZI_INVALID, error.what());
  } catch (const detail::NoMemory& error) {
    return failed(SUNZI_NO_MEMORY, error.what());
  } catch (const std::bad_alloc&) {
    return failed(SUNZI_NO_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return failed(SUNZI_OUT_OF_RANGE, error.what());
  }
}

}  // namespace sunzi::c
