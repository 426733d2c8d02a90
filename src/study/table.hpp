// A table of findings, as aligned text or as CSV.
#pragma once

#include <string>
#include <vector>

namespace sunzi::study {

using Cells = std::vector<std::string>;

struct Table {
  std::string name;  ///< of its file
  std::string title;
  Cells header;
  std::vector<Cells> rows{};  ///< as long as the header
};

std::string text_of(const Table& table);
std::string csv_of(const Table& table);

/// With that many decimals, ties away from zero as in the paper; empty for what is not finite.
std::string decimal(double x, int decimals = 0);

}  // namespace sunzi::study
