// sunzi mandelbrot --center RE,IM --width W -o FILE.png
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "commands.hpp"
#include "convert/decimal.hpp"
#include "convert/rational.hpp"
#include "exact/matrix.hpp"
#include "front/matrix_job.hpp"
#include "front/terminal.hpp"
#include "io/output_file.hpp"
#include "io/source.hpp"
#include "picture.hpp"
#include "sunzi/threads.hpp"

namespace sunzi::cli {
namespace {

constexpr std::size_t longest_side = 20'000;

detail::Exact coordinate(std::string_view option, std::string_view text) {
  try {
    return detail::parse_number(detail::trimmed(text));
  } catch (const std::invalid_argument& error) {
    throw UsageError(fmt::format("{}: {}", option, error.what()));
  }
}

std::size_t side(std::string_view text) {
  std::size_t pixels = 0;
  const auto end = std::from_chars(text.begin(), text.end(), pixels).ptr;
  if (end != text.end() || pixels < 1 || pixels > longest_side)
    throw UsageError(fmt::format("--size takes a form like 800x600, up to {0}x{0}", longest_side));
  return pixels;
}

struct Mandelbrot {
  std::optional<std::string> center;
  std::optional<std::string> width;
  std::optional<std::string> size;
  std::optional<std::string> output;
  std::optional<std::string> counts;
  std::optional<std::size_t> iterations;
  std::optional<std::size_t> threads;

  [[nodiscard]] detail::View view() const {
    const std::string point = center.value_or("-0.7,0");
    if (std::ranges::count(point, ',') != 1)
      throw UsageError("--center takes the real and the imaginary part, as in -0.75,0.1");
    const std::size_t comma = point.find(',');
    const std::string sides = detail::lower_case(size.value_or("800x600"));
    const std::size_t by = sides.find('x');
    return {coordinate("--center", point.substr(0, comma)),
            coordinate("--center", point.substr(comma + 1)),
            coordinate("--width", width.value_or("3.4")), side(sides.substr(0, by)),
            side(by == std::string::npos ? "" : sides.substr(by + 1))};
  }

  void run() const {
    const detail::View frame = view();
    const std::string extension =
        detail::lower_case(std::filesystem::path(output.value_or("")).extension().string());
    if (!output || output->empty() || (extension != ".png" && !extension.empty()))
      throw UsageError("-o must name the image, as in -o out.png");
    if (counts && (counts->empty() || *counts == "-" ||
                   std::filesystem::weakly_canonical(std::filesystem::absolute(*counts)) ==
                       std::filesystem::weakly_canonical(std::filesystem::absolute(*output))))
      throw UsageError("--counts needs a file of its own, as in --counts counts.csv");
    std::optional<detail::OutputFile> image;
    if (*output != "-") image.emplace(*output);
    std::optional<detail::OutputFile> table;
    const auto table_format = output_format(counts.value_or(""));
    if (counts) table.emplace(*counts);
    if (threads) set_threads(static_cast<unsigned>(*threads));
    watch_progress();

    const auto limit = static_cast<std::uint32_t>(iterations.value_or(usual_iterations(frame)));
    const std::vector<detail::Escape> escapes = mandelbrot(frame, limit);
    const std::string bytes = picture_of(escapes, frame.columns);
    image ? image->write(bytes) : print(bytes);
    if (table) {
      const RationalMatrix matrix =
          detail::copied(frame.rows, frame.columns, [&](std::size_t i, std::size_t j) {
            return detail::packed_integer(escapes[i * frame.columns + j].count);
          });
      write_as(table_format, matrix, all_digits,
               [&](std::string_view text) { table->write(text); });
      table->commit();
    }
    if (image) image->commit();
    if (std::ranges::max(escapes, {}, &detail::Escape::count).count == 0) {
      tell(
          fmt::format("no pixel escaped in {} iterations: the view is inside the set, or needs "
                      "more --iterations",
                      limit));
    }
  }
};

}  // namespace

void add_mandelbrot(Command root) {
  const auto state = std::make_shared<Mandelbrot>();
  Command command = root.subcommand("mandelbrot", "Draw the Mandelbrot set, at any depth");
  command.text("--center", state->center, "The centre as RE,IM, taken exactly (-0.7,0)");
  command.text("--width", state->width, "The width of the view, such as 1e-40 (3.4)");
  command.text("--size", state->size, "Pixels across and down (800x600)");
  command.count("--iterations", state->iterations, 1, 1'000'000'000,
                "The most iterations (500, and 250 more for each power of ten of zoom)");
  command.text("-o,--output", state->output, "The PNG file");
  command.text("--counts", state->counts, "Also write the escape counts to this matrix file");
  command.count("--threads", state->threads, 1, 4096, "Threads to use (all processors)");
  command.run([state] { state->run(); });
}

}  // namespace sunzi::cli
