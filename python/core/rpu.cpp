// The processor's programs and simulator.
#include "sunzi/rpu.hpp"

#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <set>

#include "calls.hpp"

namespace sunzi::python {
namespace {

/// A simulator with its host. One thread at a time uses it.
class Machine {
 public:
  explicit Machine(const Format& format)
      : simulator_(format, [this](const rpu::Step& step) { watch(step); }),
        host_(format, simulator_) {}

  void load(const rpu::Program& program) {
    unlocked([&] { host_.load(program); });
  }

  /// The program if `instruction` is empty.
  nb::tuple run(std::string_view instruction, const RationalMatrix& column,
                std::uint32_t clock_limit, nb::handle on_step) {
    std::vector<Rational> inputs;
    inputs.reserve(column.rows());
    for (std::size_t i = 0; i < column.rows(); ++i) inputs.push_back(column(i, 0));
    wraps_.clear();
    on_step_ = on_step.is_none() ? nb::handle() : on_step;
    const std::unique_ptr<nb::handle, void (*)(nb::handle*)> forget(
        &on_step_, [](nb::handle* callback) { *callback = {}; });
    const rpu::Outcome outcome = unlocked([&] {
      return instruction.empty() ? host_.run(inputs, clock_limit)
                                 : host_.issue(instruction, inputs);
    });

    RationalMatrix outputs(outcome.outputs.size(), 1);
    for (std::size_t i = 0; i < outputs.rows(); ++i) outputs.set(i, 0, outcome.outputs[i].value);
    return nb::make_tuple(static_cast<int>(outcome.status), outcome.code, outcome.address,
                          outcome.clocks, outcome.inputs_used, std::move(outputs),
                          std::vector(wraps_.begin(), wraps_.end()));
  }

 private:
  void watch(const rpu::Step& step) {
    if (step.wrapped) wraps_.insert(step.address);
    detail::report_progress(0);
    if (!on_step_.is_valid()) return;
    const nb::gil_scoped_acquire lock;
    on_step_(step.address, step.instruction, step.clocks, step.wrapped,
             std::vector(step.digits.begin(), step.digits.end()));
  }

  rpu::Simulator simulator_;
  rpu::Host host_;
  std::set<std::uint32_t> wraps_;
  nb::handle on_step_;
};

}  // namespace

void bind_rpu(nb::module_& module) {
  nb::class_<rpu::Program>(module, "Program")
      .def_static("assemble", &rpu::Program::assemble)
      .def_static("from_image", &rpu::Program::from_image)
      .def("format", &rpu::Program::format)
      .def("image", &rpu::Program::image)
      .def("disassemble", &rpu::Program::disassemble)
      .def("line", &rpu::Program::line);
  nb::class_<Machine>(module, "Machine")
      .def(nb::init<const Format&>())
      .def("load", &Machine::load)
      .def("run", &Machine::run, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
}

}  // namespace sunzi::python
