// A line plot with labelled axes and a legend, as SVG.
#pragma once

#include <string>
#include <vector>

namespace sunzi::study {

struct Point {
  double x;
  double y;
};

struct Series {
  std::string label;
  bool dashed = false;          ///< for a model or an approximation
  std::vector<Point> points{};  ///< those that the axes cannot show are left out
  bool scattered = false;       ///< markers alone, however many
};

struct Axis {
  /// For the last, the points hold the logarithms, so that no size is too large.
  enum class Scale { linear, powers_of_two, powers_of_ten, exponents_of_ten };
  std::string label;
  Scale scale = Scale::linear;
};

struct Plot {
  std::string name;  ///< of its file
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series{};
};

std::string svg_of(const Plot& plot);

}  // namespace sunzi::study
