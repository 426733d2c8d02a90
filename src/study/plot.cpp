#include "study/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace sunzi::study {
namespace {

// The frame, in pixels. The legend lies below it in two columns.
constexpr double page_width = 760;
constexpr double frame_left = 80;
constexpr double frame_right = 730;
constexpr double frame_top = 45;
constexpr double frame_bottom = 385;
constexpr double legend_top = 455;
constexpr double legend_line = 21;
constexpr std::size_t most_markers = 40;  // more would hide the line

/// Colours that colour-blind readers can tell apart. The markers differ as well.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                             "#000000", "#e69f00", "#56b4e9", "#777777"};
constexpr std::array markers{"m-3 -3h6v6h-6z", "m0 -4l4 7h-8z", "m0 -4l4 4l-4 4l-4 -4z",
                             "m0 4l4 -7h-8z"};

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&') {
      safe += fmt::format("&#{};", static_cast<int>(c));
    } else {
      safe += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return safe;
}

std::string caption(double x, double y, std::string_view anchor, std::string_view text,
                    std::string_view attributes = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y,
                     anchor, attributes, escaped(text));
}

std::string grid_line(Point from, Point to) {
  return fmt::format("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" stroke=\"#ddd\"/>\n", from.x, from.y,
                     to.x, to.y);
}

/// Lays one coordinate of all points between two pixels, with ticks at round numbers.
class Ruler {
 public:
  Ruler(const Plot& plot, Axis::Scale scale, double Point::*coordinate, double from, double to)
      : scale_(scale), from_(from), to_(to) {
    std::vector<double> all;
    for (const Series& series : plot.series) {
      for (const Point& point : series.points) {
        if (std::isfinite(place(point.*coordinate))) all.push_back(place(point.*coordinate));
      }
    }
    if (all.empty()) all.push_back(0);
    const auto [low, high] = std::ranges::minmax(all);
    const double least_step = (high > low ? high - low : 8) / 8;
    const double decade = std::pow(10, std::floor(std::log10(least_step)));
    for (const double factor : {10, 5, 2, 1}) {
      if (factor * decade >= least_step) step_ = factor * decade;
    }
    if (scale != Axis::Scale::linear) step_ = std::max(step_, 1.0);
    first_ = std::floor(low / step_);
    steps_ = std::max(1, static_cast<int>(std::ceil(high / step_) - first_));
  }

  /// Not finite for a value that the scale cannot show.
  [[nodiscard]] double pixel(double value) const {
    return from_ + (to_ - from_) * (place(value) / step_ - first_) / steps_;
  }

  [[nodiscard]] std::vector<std::pair<double, std::string>> ticks() const {
    std::vector<std::pair<double, std::string>> all;
    for (int i = 0; i <= steps_; ++i)
      all.emplace_back(from_ + (to_ - from_) * i / steps_, label((first_ + i) * step_));
    return all;
  }

 private:
  [[nodiscard]] double place(double value) const {
    return scale_ == Axis::Scale::linear || scale_ == Axis::Scale::exponents_of_ten ? value
           : scale_ == Axis::Scale::powers_of_two ? std::log2(value)
                                                  : std::log10(value);
  }

  [[nodiscard]] std::string label(double at) const {
    if (scale_ == Axis::Scale::linear) return fmt::format("{:.8g}", at);
    if (scale_ == Axis::Scale::powers_of_two) return fmt::format("{:.8g}", std::exp2(at));
    if (std::abs(at) <= 3) return fmt::format("{:g}", std::pow(10, at));
    constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    std::string text = "10";
    for (const char c : fmt::format("{:.0f}", at))
      text += c == '-' ? "⁻" : raised[static_cast<std::size_t>(c - '0')];
    return text;
  }

  Axis::Scale scale_;
  double from_;
  double to_;
  double step_ = 1;
  double first_ = 0;  // in steps
  int steps_ = 1;
};

/// A line through the pixels, and a marker on each of `marked`.
std::string curve(std::size_t index, bool dashed, const std::vector<Point>& pixels,
                  const std::vector<Point>& marked) {
  const char* const colour = colours[index % colours.size()];
  std::string line;
  std::string marks;
  for (const Point& p : pixels) line += fmt::format("{:.1f},{:.1f} ", p.x, p.y);
  for (const Point& p : marked)
    marks += fmt::format("M{:.1f} {:.1f}{}", p.x, p.y, markers[index % markers.size()]);
  return fmt::format(
             "<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.8\"{}/>\n", line,
             colour, dashed ? " stroke-dasharray=\"6 4\"" : "") +
         (dashed || marked.empty() ? ""
                                   : fmt::format("<path d=\"{}\" fill=\"{}\"/>\n", marks, colour));
}

}  // namespace

std::string svg_of(const Plot& plot) {
  const Ruler across(plot, plot.x.scale, &Point::x, frame_left, frame_right);
  const Ruler up(plot, plot.y.scale, &Point::y, frame_bottom, frame_top);
  const std::size_t legend_rows = (plot.series.size() + 1) / 2;
  const double middle = (frame_left + frame_right) / 2;
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
      "{1}\" "
      "font-family=\"sans-serif\" font-size=\"13\">\n<title>{2}</title>\n"
      "<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n",
      page_width, legend_top + legend_line * static_cast<double>(legend_rows), escaped(plot.title));
  svg += caption(page_width / 2, 26, "middle", plot.title, " font-size=\"15\"");
  for (const auto& [x, label] : across.ticks())
    svg += grid_line({x, frame_top}, {x, frame_bottom}) +
           caption(x, frame_bottom + 19, "middle", label);
  for (const auto& [y, label] : up.ticks())
    svg +=
        grid_line({frame_left, y}, {frame_right, y}) + caption(frame_left - 8, y + 4, "end", label);
  svg += fmt::format("<path d=\"M{} {}V{}H{}\" fill=\"none\" stroke=\"black\"/>\n", frame_left,
                     frame_top, frame_bottom, frame_right);
  svg += caption(middle, frame_bottom + 42, "middle", plot.x.label);
  svg += caption(-(frame_top + frame_bottom) / 2, 22, "middle", plot.y.label,
                 " transform=\"rotate(-90)\"");

  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const Series& series = plot.series[i];
    std::vector<Point> pixels;
    for (const Point& point : series.points) {
      const Point pixel{across.pixel(point.x), up.pixel(point.y)};
      if (std::isfinite(pixel.x) && std::isfinite(pixel.y)) pixels.push_back(pixel);
    }
    const double x = i < legend_rows ? 30 : page_width / 2 + 10;
    const double y = legend_top + legend_line * static_cast<double>(i % legend_rows);
    const std::vector<Point> none;
    const std::vector<Point> sample{{x, y}, {x + 28, y}};
    svg += curve(i, series.dashed, series.scattered ? none : pixels,
                 pixels.size() > most_markers && !series.scattered ? none : pixels);
    svg += curve(i, series.dashed, series.scattered ? none : sample, {{x + 14, y}});
    svg += caption(x + 36, y + 4, "start", series.label);
  }
  return svg + "</svg>\n";
}

}  // namespace sunzi::study
