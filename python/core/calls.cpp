#include "calls.hpp"

#include <chrono>
#include <cstring>
#include <system_error>

#include "sunzi/linalg.hpp"
#include "support/memory.hpp"

namespace sunzi::python {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds signal_interval{50};

/// Messages quote users' text and file names, which need not be UTF-8.
nb::object message_of(const std::exception& error) {
  const auto length = static_cast<Py_ssize_t>(std::strlen(error.what()));
  return nb::steal(PyUnicode_DecodeUTF8(error.what(), length, "replace"));
}

template <class... Arguments>
void set_error(nb::handle type, Arguments... arguments) {
  const nb::object error = type(arguments...);
  PyErr_SetObject(error.type().ptr(), error.ptr());
}

nb::object own_error(const char* name) { return nb::module_::import_("sunzi._errors").attr(name); }

}  // namespace

Unlocked::Unlocked() : outer_(detail::progress()) {
  const auto watcher = [next = Clock::now() + signal_interval](std::string_view, double) mutable {
    if (Clock::now() < next) return;
    const nb::gil_scoped_acquire lock;
    answer_signals(0);
    next = Clock::now() + signal_interval;
  };
  detail::progress() = {watcher, "working"};
}

Unlocked::~Unlocked() { detail::progress() = std::move(outer_); }

void translate_errors() {
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const SingularMatrix& error) {
      set_error(own_error("SingularMatrixError"), message_of(error), error.rank());
    } catch (const NotPositiveDefinite& error) {
      set_error(own_error("NotPositiveDefiniteError"), message_of(error), error.pivot(),
                error.is_zero());
    } catch (const detail::NoMemory& error) {
      set_error(PyExc_MemoryError, message_of(error));
    } catch (const std::system_error& error) {
      set_error(PyExc_OSError, error.code().value(), message_of(error));
    } catch (const std::invalid_argument& error) {
      set_error(PyExc_ValueError, message_of(error));
    }
  });
}

}  // namespace sunzi::python
