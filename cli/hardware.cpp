// sunzi rpu verilog and matmul
#include "commands.hpp"
#include "io/output_file.hpp"
#include "rpu/verilog.hpp"

namespace sunzi::cli {

void add_hardware(Command group) {
  const auto state = std::make_shared<std::array<std::optional<std::string>, 2>>();
  Command command = group.subcommand("verilog", "Write the core's SystemVerilog sources");
  command.text("--format", (*state)[0], "The processor's number format (rez9)");
  command.text("-o,--output", (*state)[1], "The folder to write them to");
  command.run([state] {
    const auto& [format, output] = *state;
    if (!output) throw UsageError("-o must name the folder for the sources");
    const auto sources = rpu::detail::verilog_sources(Format::parse(format.value_or("rez9")));
    std::filesystem::create_directories(*output);
    for (const auto& [name, text] : sources) {
      detail::OutputFile file(std::filesystem::path(*output) / name);
      file.write(text);
      file.commit();
    }
  });
}

}  // namespace sunzi::cli
