// The sunzi command.
#include "commands.hpp"

int main(int argc, char** argv) {
  using namespace sunzi::cli;
  return run_program("sunzi", argc, argv, [](Command root) {
    add_matmul(root);
    add_linalg(root);
    add_fir(root);
    add_mandelbrot(root);
    add_calc(root);
    add_format(root);
    add_rpu(root);
    add_study(root);
  });
}
