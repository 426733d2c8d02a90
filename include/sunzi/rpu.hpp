// The residue processor: programs, the simulator, and the host that drives it or a real core.
// sunzi.hpp does not include this header. docs/processor.md describes the machine.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sunzi/format.hpp"
#include "sunzi/rational.hpp"

namespace sunzi::rpu {

namespace detail {
struct Image;
class Core;
}  // namespace detail

/// An assembled program, for one format.
class Program {
 public:
  /// Throws std::invalid_argument, with `name`, the line and the cause.
  static Program assemble(const Format& format, std::string_view source,
                          std::string_view name = "program");
  /// From the text that image() gave in this or any earlier release.
  static Program from_image(std::string_view image, std::string_view name = "image");

  [[nodiscard]] Format format() const;
  [[nodiscard]] std::string image() const;
  /// Source text that assembles to the same code and data.
  [[nodiscard]] std::string disassemble() const;
  /// The source line of the instruction at that address; 0 in the routine library, or outside.
  [[nodiscard]] std::size_t line(std::size_t address) const;
  /// The constants that rounding took to 0, or to a whole number for want of fractional digits.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  friend struct sunzi::detail::Access;
  explicit Program(std::shared_ptr<const detail::Image> image) : value_(std::move(image)) {}

  std::shared_ptr<const detail::Image> value_;
};

/// The 32-bit registers of a core's host port, by byte address. An access that the core refuses
/// throws std::runtime_error.
class Bus {
 public:
  Bus() = default;
  Bus(const Bus&) = delete;
  Bus& operator=(const Bus&) = delete;
  virtual ~Bus() = default;

  virtual std::uint32_t read(std::uint32_t address) = 0;
  virtual void write(std::uint32_t address, std::uint32_t value) = 0;
};

/// One instruction that the simulator has run.
struct Step {
  bool issued;  ///< by the host, and so with no address
  std::uint32_t address;
  std::uint32_t instruction;
  std::uint32_t clocks;
  bool wrapped;                 ///< its true result is outside [−M/2, M/2)
  std::span<const int> digits;  ///< of the residue register that it wrote, if any
};

/// A core that steps digit by digit, with the clock counts of the Verilog one.
class Simulator : public Bus {
 public:
  explicit Simulator(const Format& format, std::function<void(const Step&)> on_step = {});
  ~Simulator() override;

  std::uint32_t read(std::uint32_t address) override;
  void write(std::uint32_t address, std::uint32_t value) override;

 private:
  std::unique_ptr<detail::Core> core_;
};

enum class Status {
  halted,
  failed,
  illegal_instruction,
  illegal_address,
  stack_error,
  clock_limit,
  stopped
};

enum class Kind { integer, fraction, counter };

struct Output {
  Kind kind;
  Rational value;
  bool operator==(const Output&) const = default;
};

struct Outcome {
  Status status = Status::halted;
  std::uint32_t code = 0;     ///< of `fail`
  std::uint32_t address = 0;  ///< of the last instruction of a program
  std::uint32_t clocks = 0;   ///< without those spent waiting for the host
  std::size_t inputs_used = 0;
  std::vector<Output> outputs;
  bool operator==(const Outcome&) const = default;
};

/// Drives any core through its bus. Registers and memory keep their values between calls.
/// An input that is missing or does not fit stops the core, and throws.
class Host {
 public:
  /// Throws std::invalid_argument if the core has another format.
  Host(const Format& format, Bus& bus);

  /// Writes the code and the data, and clears the registers and counters.
  void load(const Program& program);

  /// Runs from address 0. The core stops after the instruction that reaches the limit; 0 is none.
  Outcome run(std::span<const Rational> inputs = {}, std::uint32_t clock_limit = 0);

  /// Runs one instruction, such as "fmul r0, r1, r2".
  Outcome issue(std::string_view instruction, std::span<const Rational> inputs = {});

 private:
  Outcome serve(std::span<const Rational> inputs);

  Format format_;
  Bus* bus_;
};

}  // namespace sunzi::rpu
