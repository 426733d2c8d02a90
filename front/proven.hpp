// The commands that the catalogue of proven functions declares.
#pragma once

#include "catalogue/catalogue.hpp"
#include "command.hpp"

namespace sunzi::cli {

/// The SVG picture of a first output, for that input.
using Plotter = std::function<std::string(const detail::Exacts&, const std::string&)>;

/// `run` takes the place of the function's own, if there is one.
void add_proven(Command root, const detail::Function& function,
                std::function<std::vector<detail::Exacts>(detail::Request&)> run = {},
                Plotter plotter = {});

}  // namespace sunzi::cli
