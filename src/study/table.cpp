#include "study/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sunzi::study {
namespace {

std::string csv_line(const Cells& cells) {
  std::string line;
  for (const std::string& cell : cells) {
    const char* const quote = cell.find_first_of(",\"\n") == std::string::npos ? "" : "\"";
    line += quote;
    for (const char c : cell) line.append(c == '"' ? 2 : 1, c);
    line += quote;
    line += ',';
  }
  line.back() = '\n';
  return line;
}

}  // namespace

std::string text_of(const Table& table) {
  std::vector<Cells> lines{table.header};
  lines.insert(lines.end(), table.rows.begin(), table.rows.end());
  std::vector<std::string> texts(lines.size());
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    std::size_t width = 0;
    for (const Cells& line : lines) width = std::max(width, line[column].size());
    const bool numbers = std::ranges::any_of(table.rows, [&](const Cells& row) {
      return !row[column].empty() &&
             row[column].find_first_not_of("0123456789.-e+") == row[column].npos;
    });
    for (std::size_t i = 0; i < lines.size(); ++i) {
      texts[i] += numbers ? fmt::format("  {:>{}}", lines[i][column], width)
                          : fmt::format("  {:<{}}", lines[i][column], width);
    }
  }
  std::string text = table.title + "\n";
  for (const std::string& line : texts)
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  return text;
}

std::string csv_of(const Table& table) {
  std::string text = csv_line(table.header);
  for (const Cells& row : table.rows) text += csv_line(row);
  return text;
}

std::string decimal(double x, int decimals) {
  const double scale = std::pow(10, decimals);
  return std::isfinite(x) ? fmt::format("{:.{}f}", std::round(x * scale) / scale, decimals) : "";
}

}  // namespace sunzi::study
