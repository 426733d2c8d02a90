// The commands that the catalogue of proven functions declares.
#pragma once

#include "catalogue/catalogue.hpp"
#include "command.hpp"

namespace sunzi::cli {

/// `run` takes the place of the function's own, if there is one.
void add_proven(Command root, const detail::Function& function,
                std::function<std::vector<detail::Exacts>(detail::Request&)> run = {});

}  // namespace sunzi::cli
