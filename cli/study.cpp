// sunzi study tables, clocks and accuracy
#include <filesystem>
#include <list>

#include "commands.hpp"
#include "front/terminal.hpp"
#include "io/output_file.hpp"
#include "study/studies.hpp"

namespace sunzi::cli {
namespace {

struct Study {
  std::optional<std::string> folder;
  std::optional<std::size_t> widest;
  std::optional<std::size_t> length;
  std::optional<std::size_t> seed;
  std::string format_name = "rez9";

  [[nodiscard]] std::uint32_t chosen_seed() const {
    return static_cast<std::uint32_t>(seed.value_or(1));
  }

  [[nodiscard]] study::Report tables() const { return study::tables(); }
  [[nodiscard]] study::Report clocks() const {
    return study::clocks(widest.value_or(study::widest_digit), chosen_seed());
  }
  [[nodiscard]] study::Report accuracy() const {
    return study::accuracy(Format::parse(format_name), length.value_or(1024), chosen_seed());
  }

  /// Before the work, so that a folder that cannot be written costs no wait.
  void prepare_folder() const {
    if (folder->empty()) throw UsageError("-o must name a folder");
    std::error_code error;
    std::filesystem::create_directories(*folder, error);
    if (error) throw std::system_error(error, "cannot make the folder " + *folder);
    const sunzi::detail::OutputFile never_committed(std::filesystem::path(*folder) / "study.csv");
  }

  /// No file is replaced until all are written.
  void write(const study::Report& found) const {
    std::list<sunzi::detail::OutputFile> files;
    const std::filesystem::path path(*folder);
    for (const study::Table& table : found.tables)
      files.emplace_back(path / (table.name + ".csv")).write(csv_of(table));
    for (const study::Plot& plot : found.plots)
      files.emplace_back(path / (plot.name + ".svg")).write(svg_of(plot));
    for (sunzi::detail::OutputFile& file : files) file.commit();
  }

  void run(study::Report (Study::*experiment)() const) const {
    if (folder) prepare_folder();
    watch_progress();
    const study::Report found = (this->*experiment)();
    clear_progress();
    if (folder) write(found);
    for (const study::Table& table : found.tables)
      print((&table == found.tables.data() ? "" : "\n") + text_of(table));
  }
};

}  // namespace

void add_study(Command root) {
  const auto state = std::make_shared<Study>();
  Command group = root.subcommand("study", "Test the claims of the paper that Sunzi follows");
  group.require_subcommand();
  const auto add = [&](const char* name, const char* description,
                       study::Report (Study::*experiment)() const) {
    Command command = group.subcommand(name, description);
    command.text("-o,--output", state->folder, "Also write CSV files and SVG plots to this folder");
    command.run([state, experiment] { state->run(experiment); });
    return command;
  };
  const auto seeded = [&](Command command) {
    command.count("--seed", state->seed, 0, 4'294'967'295, "The seed of the data (1)");
    return command;
  };

  add("tables", "Compute the paper's tables, graphs and equations", &Study::tables);

  Command command =
      seeded(add("clocks", "Measure each operation on the simulator", &Study::clocks));
  command.count("--widest", state->widest, study::narrowest_digit, study::widest_digit,
                "The last digit width Q (14)");

  command = seeded(
      add("accuracy", "Compare errors with binary fixed and floating point", &Study::accuracy));
  command.text("--format", state->format_name, "The residue format (rez9)");
  command.count("--length", state->length, 1, 1'000'000,
                "The most terms of a sum, and steps of an iteration (1024)");
}

}  // namespace sunzi::cli
