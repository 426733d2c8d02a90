#include "matrix_job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "io/readers.hpp"
#include "sunzi/memory.hpp"
#include "sunzi/threads.hpp"
#include "terminal.hpp"

namespace sunzi::cli {
namespace {

char choose(const std::string& given, const std::map<std::string, char>& choices,
            const char* usage) {
  const auto found = choices.find(given);
  if (found == choices.end()) throw UsageError(usage);
  return found->second;
}

/// Bytes, or K, M, G or T of them: powers of 1000, or of 1024 with an i as in GiB.
std::size_t parse_size(const std::string& text) {
  double number = 0;
  const char* const last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, number, std::chars_format::fixed);
  std::string unit = detail::lower_case(detail::trimmed({end, last}));
  if (unit.ends_with('b')) unit.pop_back();
  const bool binary = unit.size() == 2 && unit.back() == 'i';
  if (binary) unit.pop_back();
  const std::size_t place = unit.empty() ? 0 : std::string_view(" kmgt").find(unit);
  const double bytes = number * std::pow(binary ? 1024.0 : 1000.0, static_cast<double>(place));
  if (error != std::errc() || unit.size() > 1 || !(bytes >= 1 && bytes < 1e18))
    throw UsageError("--memory takes a size such as 500M or 4G");
  return static_cast<std::size_t>(bytes);
}

/// A file's name stands for all its sheets.
bool names_input(const std::string& name, const std::string& input) {
  std::error_code missing;
  return name == input || std::filesystem::equivalent(name, detail::Located(input).file, missing);
}

}  // namespace

detail::FileFormat output_format(const std::string& name) {
  try {
    return detail::file_format_of(name);
  } catch (const std::invalid_argument& error) {
    throw UsageError(error.what());
  }
}

std::size_t MatrixJob::digits_or_all(bool exact) const {
  if (exact && digits_) throw UsageError("--exact prints all digits; leave out --digits");
  return exact ? all_digits : digits();
}

void MatrixJob::add_options(Command& command) {
  command.count("--digits", digits_, 1, 10000, "Significant decimal digits of each entry (30)");
  command.text("-o,--output", outputs_.front().name,
               "Write to this file, in the format that its extension names");
  command.count("--threads", threads_, 1, 4096, "Threads to use (all processors)");
  command.text("--memory", memory_,
               "The most memory to use, such as 500M or 4G (all that there is)");
  command.text("--delimiter", delimiter_, "What separates a table's cells: , ; | tab or space");
  command.text("--decimal", decimal_, "A table's decimal mark: . or ,");
  command.toggle("header", header_, "Tables start with a header row, even one of numbers");
  command.texts("--header-of", headed_, 0, "The same for this input alone; may be repeated");
}

ReadOptions MatrixJob::read_options(const std::string& input) const {
  ReadOptions options{.header = header_, .notify = tell};
  if (std::ranges::any_of(headed_,
                          [&](const std::string& name) { return names_input(name, input); }))
    options.header = true;
  if (delimiter_) {
    options.delimiter = choose(*delimiter_,
                               {{",", ','},
                                {"comma", ','},
                                {";", ';'},
                                {"semicolon", ';'},
                                {"|", '|'},
                                {"\t", '\t'},
                                {"\\t", '\t'},
                                {"tab", '\t'},
                                {" ", ' '},
                                {"space", ' '}},
                               "--delimiter takes , ; | tab or space");
  }
  if (decimal_) {
    options.decimal = choose(*decimal_, {{".", '.'}, {"point", '.'}, {",", ','}, {"comma", ','}},
                             "--decimal takes . or ,");
  }
  return options;
}

void MatrixJob::add_output(std::string_view option, const std::string& name) {
  if (name == "-") throw UsageError(fmt::format("{} takes a file, not standard output", option));
  Output& output = outputs_.emplace_back();
  output.option = option;
  output.name = name;
}

void MatrixJob::add_picture(std::string_view option, const std::string& name) {
  if (!detail::lower_case(name).ends_with(".svg"))
    throw UsageError(fmt::format("{} takes a file whose name ends in .svg", option));
  add_output(option, name);
  outputs_.back().picture = true;
}

void MatrixJob::open_outputs(std::span<const std::string> inputs) {
  std::vector<std::filesystem::path> taken;
  for (Output& output : outputs_) {
    if (!output.name || *output.name == "-") continue;
    const std::string& name = *output.name;
    if (name.empty()) throw UsageError(output.option + " needs a file name");
    std::error_code missing;
    for (const std::string& input : inputs) {
      if (std::filesystem::equivalent(input == "-" ? "/dev/stdin" : detail::Located(input).file,
                                      name, missing)) {
        throw UsageError(fmt::format("{} {} would overwrite an input; choose another name",
                                     output.option, name));
      }
    }
    const auto path = std::filesystem::weakly_canonical(std::filesystem::absolute(name), missing);
    if (path != "/dev/null" && std::ranges::count(taken, path) > 0)
      throw UsageError(fmt::format("{} is named for two results; choose another name", name));
    taken.push_back(path);
    if (!output.picture) output.format = output_format(name);
    output.file.emplace(name);
  }
}

void MatrixJob::prepare(std::span<const std::string> inputs) {
  static_cast<void>(read_options(inputs.front()));  // wrong usage comes before any other error
  for (const std::string& name : headed_) {
    if (std::ranges::none_of(inputs,
                             [&](const std::string& input) { return names_input(name, input); }))
      throw UsageError(fmt::format("--header-of takes the name of an input, and {} is none",
                                   detail::shell_word(name)));
  }
  if (memory_) set_memory_limit(parse_size(*memory_));
  open_outputs(inputs);
  if (threads_) set_threads(static_cast<unsigned>(*threads_));
  watch_progress();
}

std::vector<detail::Exacts> MatrixJob::start(std::span<const std::string> inputs) {
  prepare(inputs);
  std::vector<detail::Exacts> matrices;
  for (const std::string& input : inputs) {
    // A file that is named twice is read once, which is all that a pipe allows.
    const auto first = static_cast<std::size_t>(std::ranges::find(inputs, input) - inputs.begin());
    matrices.push_back(first < matrices.size() ? matrices[first]
                                               : detail::read_file(input, read_options(input)));
  }
  return matrices;
}

void MatrixJob::finish(std::span<const std::optional<detail::Exacts>> results, std::size_t digits,
                       std::string_view picture) {
  std::string_view warning;
  auto result = results.rbegin();  // standard output comes last, when the files are sure
  for (auto output = outputs_.rbegin(); output != outputs_.rend(); ++output) {
    if (output->picture) {
      output->file->write(picture);
      continue;
    }
    const std::optional<detail::Exacts>& matrix = *result++;
    if (!matrix) {
      output->file.reset();
      continue;
    }
    const auto sink = [&](std::string_view bytes) {
      output->file ? output->file->write(bytes) : print(bytes);
    };
    warning = std::max(warning, write_as(output->format, *matrix, digits, sink));
  }
  commit(warning);
}

void MatrixJob::commit(std::string_view warning) {
  for (Output& output : outputs_) {
    if (output.file) output.file->commit();
  }
  if (!warning.empty()) tell(warning);
  if (std::ranges::count(outputs_, detail::FileFormat::npy, &Output::format) > 0)
    tell("a .npy file holds doubles, so the entries were rounded to about 16 digits");
}

}  // namespace sunzi::cli
