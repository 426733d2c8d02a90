// The subcommands of sunzi. Each is one file that adds itself to the parser.
#pragma once

#include "front/command.hpp"

namespace sunzi::cli {

void add_matmul(Command root);
void add_linalg(Command root);
void add_fir(Command root);
void add_mandelbrot(Command root);
void add_calc(Command root);
void add_format(Command root);
void add_rpu(Command root);
/// To the group `rpu`.
void add_hardware(Command group);
void add_study(Command root);

}  // namespace sunzi::cli
