// Tables 2, 3 and 5 and equations 1 to 3, and each cell's comparison with the paper's print.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "study/figures.hpp"
#include "study/graphs.hpp"
#include "study/published.hpp"
#include "study/studies.hpp"

namespace sunzi::study {
namespace {

struct Column {
  const char* name;
  int decimals;
  double (*of)(const Figures&);

  [[nodiscard]] std::string cell(const Figures& x) const { return decimal(of(x), decimals); }
};

constexpr Column width_column{"Q", 0, [](const Figures& x) { return x.q; }};
constexpr Column digits_column{"p", 0, [](const Figures& x) { return x.p; }};
constexpr Column bits_column{"n_e", 0, [](const Figures& x) { return x.n; }};
constexpr Column largest_column{"P", 0, [](const Figures& x) { return x.largest; }};
constexpr Column estimate_column{"n_e/log2(p)", 2,
                                 [](const Figures& x) { return x.estimated_digits(); }};
constexpr Column estimate_error_column{
    "error of 1b, %", 1, [](const Figures& x) { return 100 * (1 - x.p / x.estimated_digits()); }};

Figures powers_figures(int q) {
  return Figures(Format::parse(fmt::format("powers:{}", q)).moduli());
}

/// The first other way to compute the cell that gives what is printed.
std::string reading_of(const Column& column, int q, const std::string& printed) {
  Figures x = natural_figures(q);
  const double scale = std::pow(10, column.decimals);
  const double cut = std::floor(column.of(x) * scale) / scale;
  x.n = std::ceil(x.n);
  if (column.cell(x) == printed) return "n_e rounded up";
  x.n = std::floor(powers_figures(q).n);
  if (column.cell(x) == printed) return fmt::format("n_e of powers:{}, rounded down", q);
  return decimal(cut, column.decimals) == printed ? "rounded down" : "none found";
}

/// As many moduli of as many bits, each the largest that is coprime with those before it.
Figures densest_like(const Figures& x) {
  std::vector<int> moduli;
  for (int m = 1 << static_cast<int>(x.q); m > 1 && static_cast<double>(moduli.size()) < x.p; --m) {
    if (std::ranges::all_of(moduli, [&](int other) { return std::gcd(m, other) == 1; }))
      moduli.push_back(m);
  }
  return Figures(moduli);
}

Table computed_table(const std::string& name, const std::string& title, int narrowest,
                     const std::vector<Column>& columns) {
  Table table{name, title, {}};
  for (const Column& column : columns) table.header.emplace_back(column.name);
  for (int q = narrowest; q <= 14; ++q) {
    const Figures x = natural_figures(q);
    Cells& row = table.rows.emplace_back();
    for (const Column& column : columns) row.push_back(column.cell(x));
  }
  return table;
}

struct Comparison {
  /// Computes the table, and notes where the print differs.
  Table compare(int number, int narrowest, const std::vector<Column>& columns,
                const std::vector<Cells>& printed) {
    const std::string place = fmt::format("Table {}", number);
    Table table =
        computed_table(fmt::format("table-{}", number), place + ", computed", narrowest, columns);
    const std::size_t before = differences.rows.size();
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
      for (std::size_t j = 0; j < columns.size(); ++j) {
        const std::string& theirs = printed.at(i).at(j);
        if (table.rows[i][j] == theirs) continue;
        differences.rows.push_back(
            {place, table.rows[i][0], columns[j].name, table.rows[i][j], theirs,
             reading_of(columns[j], narrowest + static_cast<int>(i), theirs)});
      }
    }
    const std::size_t cells = table.rows.size() * columns.size();
    agreement.rows.push_back(
        {place, std::to_string(cells), std::to_string(cells - (differences.rows.size() - before))});
    return table;
  }

  void compare_text() {
    for (const auto& [q, error] :
         {std::pair(8, published::estimate_error_8), std::pair(14, published::estimate_error_14)}) {
      const std::string ours = estimate_error_column.cell(natural_figures(q));
      const std::string theirs = decimal(error, 1);
      if (ours == theirs) continue;
      differences.rows.push_back({"text", std::to_string(q), estimate_error_column.name, ours,
                                  theirs, reading_of(estimate_error_column, q, theirs)});
    }
    if (const Figures x(Format::parse("rez9").moduli());
        x.efficiency() <= published::rez9_efficiency) {
      // The paper lists no moduli; those of rez9 are from its author's RNS-APAL library.
      const Figures dense = densest_like(x);
      const std::string reading =
          dense.efficiency() > published::rez9_efficiency
              ? fmt::format("other moduli: {} coprime ones from {} down give {}", dense.p,
                            dense.largest, decimal(dense.efficiency(), 1))
              : "none found";
      differences.rows.push_back({"text", decimal(x.q), "E_R of rez9, %",
                                  decimal(x.efficiency(), 1),
                                  "over " + decimal(published::rez9_efficiency), reading});
    }
  }

  Table differences{
      "differences",
      "Where the computed figure differs from the printed one",
      {"place", "Q", "figure", "computed", "printed", "what gives the printed figure"}};
  Table agreement{"agreement", "Cells that match the paper", {"table", "cells", "matching"}};
};

}  // namespace

Report tables() {
  Report report;
  Comparison paper;
  report.tables.push_back(
      paper.compare(2, 8,
                    {width_column,
                     digits_column,
                     {"decimal digits", 0, [](const Figures& x) { return x.n * std::log10(2.0); }},
                     bits_column,
                     {"p/n_e", 2, [](const Figures& x) { return x.p / x.n; }}},
                    published::table_2()));
  report.tables.push_back(paper.compare(
      3, 4,
      {width_column,
       digits_column,
       {"binary digits", 0, [](const Figures& x) { return std::ceil(x.binary_digits()); }},
       {"n_e", 2, bits_column.of},
       largest_column},
      published::table_3()));
  report.tables.push_back(
      paper.compare(5, 6,
                    {width_column,
                     digits_column,
                     bits_column,
                     {"log2(p)", 5, [](const Figures& x) { return std::log2(x.p); }},
                     estimate_column,
                     {"log2(p)/Q", 4, [](const Figures& x) { return std::log2(x.p) / x.q; }},
                     {"n_e/Q", 2, [](const Figures& x) { return x.binary_digits(); }},
                     {"2n_e/Q", 0, [](const Figures& x) { return 2 * x.binary_digits(); }}},
                    published::table_5()));
  report.tables.push_back(computed_table(
      "equations",
      "Equations 1 (p is about n_e/log2(p)), 2 (Q = floor(log2(P)) + 1) and 3 (E_R = n_e/(pQ))", 4,
      {digits_column,
       estimate_column,
       estimate_error_column,
       largest_column,
       width_column,
       {"E_R, %", 1, [](const Figures& x) { return x.efficiency(); }},
       {"E_R with powers, %", 1,
        [](const Figures& x) { return powers_figures(static_cast<int>(x.q)).efficiency(); }}}));
  add_graphs(report);
  paper.compare_text();
  report.tables.push_back(paper.differences);
  report.tables.push_back(paper.agreement);
  return report;
}

}  // namespace sunzi::study
