#include "study/denominators.hpp"

#include <fmt/format.h>

#include "convert/decimal.hpp"
#include "format/facts.hpp"
#include "study/contenders.hpp"

namespace sunzi::study {
namespace {

constexpr int last_denominator = 1024;

/// Stores each 1/n. Returns how many of those up to n are exact, for each n.
template <class Arithmetic>
std::vector<Point> exact_reciprocals(const Arithmetic& arithmetic) {
  std::vector<Point> counts;
  double count = 0;
  for (int n = 2; n <= last_denominator; ++n) {
    const mpq_class x(1, n);
    count += Arithmetic::value_of(arithmetic.stored(x)) == x ? 1 : 0;
    counts.push_back({static_cast<double>(n), count});
  }
  return counts;
}

std::string count_text(const mpz_class& count) {
  std::string text;
  detail::append_number(text, {count, {}, 0}, 12);
  return text;
}

}  // namespace

void add_denominators(Report& report, const Format& format) {
  Table table{"denominators",
              "Exact denominators above 1, and how many 1/n are stored exactly",
              {"format", "fraction bits", "paper's least, 2^f - 1", "denominators", "n <= 20",
               "n <= 100", "n <= 1000"}};
  Plot plot{"denominators",
            "Reciprocals that are stored exactly",
            {"largest denominator n", Axis::Scale::powers_of_two},
            {"how many of 1/2 … 1/n are exact", Axis::Scale::powers_of_ten}};
  const auto add = [&](Cells row, const std::vector<Point>& counts) {
    for (const std::size_t n : {20U, 100U, 1000U}) row.push_back(decimal(counts[n - 2].y));
    table.rows.push_back(row);
    // A count changes only at an exact reciprocal.
    Series& series =
        plot.series.emplace_back(Series{fmt::format("{:.24}, {} bits", row[0], row[1])});
    for (const Point& point : counts) {
      if (series.points.empty() || point.y > series.points.back().y) series.points.push_back(point);
    }
  };

  // The other two have about the resolution of rez9.
  std::vector<Format> formats{format};
  for (const char* const name : {"natural:8/14", "powers:8/8"}) {
    if (!(Format::parse(name) == format)) formats.push_back(Format::parse(name));
  }
  for (const Format& each : formats) {
    add({each.name(), std::to_string(resolution_bits(each)),
         count_text((mpz_class(1) << each.fraction_digits()) - 1),
         count_text(detail::Facts(*detail::Access::system(each)).exact_denominators)},
        exact_reciprocals(InResidues{each, Rounding::once}));
  }
  const long bits = resolution_bits(format);
  add({"binary fixed point", std::to_string(bits), "", std::to_string(bits)},
      exact_reciprocals(InBinary{InBinary::Kind::fixed, bits, Rounding::once}));
  report.tables.push_back(table);
  report.plots.push_back(plot);
}

}  // namespace sunzi::study
