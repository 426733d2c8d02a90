// sunzi rpu verilog and matmul
#include <fmt/format.h>

#include "commands.hpp"
#include "convert/rational.hpp"
#include "engine/delivery.hpp"
#include "engine/jobs.hpp"
#include "front/matmul_arguments.hpp"
#include "front/terminal.hpp"
#include "sunzi/error.hpp"

namespace sunzi::cli {
namespace {

using detail::IntegerMatrix;
using rpu::detail::EngineDesign;
using rpu::detail::EngineOptions;

/// Each entry as the integer X of the nearest X/F.
IntegerMatrix in_format(const detail::Exacts& a, const detail::System& format,
                        const std::string& name) {
  if (a.parts() == 2) throw std::invalid_argument(name + " is complex, and the engine is real");
  IntegerMatrix x(a.rows(), a.columns());
  for (std::size_t i = 0; i < x.rows && x.columns > 0; ++i) {
    for (std::size_t j = 0; j < x.columns; ++j) {
      const double bits = bits_of(a.cell(i, j)) + format.fraction()->bits();
      const bool vast = bits > format.all()->bits() + 1;
      if (!vast && bits > -2)
        x(i, j) = rounded_multiple(unpacked(a.cell(i, j)), format.fraction()->range());
      if (vast || !format.all()->holds(x(i, j)))
        throw Overflow(
            fmt::format("{}, row {}, column {}: overflow: the entry is outside the format {:.80}; "
                        "choose a wider one",
                        name, i + 1, j + 1, format.name()));
    }
  }
  return x;
}

std::size_t signed_bits(const IntegerMatrix& x) {
  std::size_t most = 1;
  for (const mpz_class& entry : x.entries)
    most = std::max(most, detail::bit_length(entry < 0 ? mpz_class(~entry) : entry) + 1);
  return most;
}

struct Hardware {
  std::optional<std::string> format_name;
  std::optional<std::size_t> operand_bits;
  std::optional<std::size_t> lanes;
  std::optional<std::size_t> terms;
  std::optional<std::string> folder;
  std::array<std::string, 2> files;
  MatrixJob job;

  [[nodiscard]] Format format() const { return Format::parse(format_name.value_or("rez9")); }
  [[nodiscard]] EngineOptions options() const {
    const EngineOptions usual;
    return {operand_bits.value_or(usual.operand_bits), lanes.value_or(usual.lanes),
            terms.value_or(usual.terms)};
  }

  void verilog() const {
    if (!folder) throw UsageError("-o must name the folder for the sources");
    for (const auto& [name, text] : delivered_files(format(), options())) {
      const std::filesystem::path path = std::filesystem::path(*folder) / name;
      std::filesystem::create_directories(path.parent_path());
      detail::OutputFile file(path);
      file.write(text);
      file.commit();
    }
  }

  /// The sizes that were not given grow to fit the operands.
  [[nodiscard]] EngineDesign design_for(const detail::SystemPtr& system, std::size_t bits,
                                        std::size_t inner) const {
    EngineOptions wanted = options();
    if (!terms) wanted.terms = std::clamp(inner, wanted.terms, EngineOptions::most_terms);
    if (!operand_bits && bits > 32 * EngineDesign(system, wanted).operand_words)
      wanted.operand_bits = bits;
    EngineDesign design(system, wanted);
    if (inner > design.terms)
      throw std::invalid_argument(
          fmt::format("the sums have {} terms, and the engine takes {}; --terms goes up to {}",
                      inner, design.terms, EngineOptions::most_terms));
    if (bits > 32 * design.operand_words)
      throw std::invalid_argument(
          fmt::format("an entry has {} bits in this format, and the engine takes {}; "
                      "--operand-bits goes up to {}",
                      bits, 32 * design.operand_words, EngineOptions::most_operand_bits));
    return design;
  }

  void matmul() {
    const Format numbers = format();
    const detail::SystemPtr& system = detail::Access::system(numbers);
    const std::vector<detail::Exacts> given = job.start(files);
    const IntegerMatrix a = in_format(given[0], *system, files[0]);
    const IntegerMatrix b = in_format(given[1], *system, files[1]);
    require_factors(files[0], {a.rows, a.columns}, files[1], {b.rows, b.columns});
    if (a.entries.empty() || b.entries.empty())
      throw std::invalid_argument("the engine takes no empty matrix");
    const EngineDesign design =
        design_for(system, std::max(signed_bits(a), signed_bits(b)), a.columns);

    rpu::detail::EngineProduct c = engine_product(design, a, b);
    if (!c.overflows.empty()) {
      throw Overflow(fmt::format(
          "overflow: the engine flagged {} of the entries, the first at row {}, column {}; choose "
          "a wider format",
          c.overflows.size(), c.overflows[0] / b.columns + 1, c.overflows[0] % b.columns + 1));
    }
    std::vector<detail::Exact> values;
    for (mpz_class& x : c.results.entries)
      values.push_back({std::move(x), system->fraction()->range()});
    job.finish(
        std::array{std::optional<detail::Exacts>(matrix_of(a.rows, b.columns, std::move(values)))},
        job.digits(), {});
    const std::size_t products = a.entries.size() * b.columns;
    tell(fmt::format(
        "{} clocks in {} job{} for {} multiply-adds: utilisation {:.1f}% of {} lane{}, with {}-bit "
        "operands and {} digits, {} of them guards",
        c.clocks, c.jobs, c.jobs == 1 ? "" : "s", products,
        100 * static_cast<double>(products) / static_cast<double>(c.clocks * design.lanes),
        design.lanes, design.lanes == 1 ? "" : "s", 32 * design.operand_words, design.moduli.size(),
        design.moduli.size() - design.machine.p));
  }
};

}  // namespace

void add_hardware(Command group) {
  const auto state = std::make_shared<Hardware>();
  const auto add = [&](const char* name, const char* description) {
    Command command = group.subcommand(name, description);
    command.text("--format", state->format_name, "The number format (rez9)");
    command.count("--operand-bits", state->operand_bits, 1, EngineOptions::most_operand_bits,
                  "The bits of the engine's operands (enough for its results)");
    command.count("--lanes", state->lanes, 1, EngineOptions::most_lanes,
                  "The engine's multiply-adds in a clock (4)");
    command.count("--terms", state->terms, 1, EngineOptions::most_terms,
                  "The engine's longest sum (512)");
    return command;
  };

  Command command =
      add("verilog", "Write the core and the matrix engine, with a driver and a testbench");
  command.text("-o,--output", state->folder, "The folder to write them to");
  command.run([state] { state->verilog(); });

  command = add("matmul", "Multiply two matrices on the matrix engine's clock-exact model");
  command.text("A", state->files[0], "A matrix file; - is standard input");
  command.text("B", state->files[1], "Another");
  state->job.add_options(command);
  command.run([state] { state->matmul(); });
}

}  // namespace sunzi::cli
