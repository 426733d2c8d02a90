// Squares a matrix in residues, and prints one entry to 50 digits.
#include <iostream>
#include <sunzi/sunzi.hpp>

int main() {
  auto format = sunzi::Format::bits(16, 256);
  sunzi::Fixed third(format, "1/3");
  sunzi::Matrix a(format, 100, 100);
  a.set(0, 0, third);
  sunzi::Matrix c = a * a;
  std::string text = c(0, 0).to_string(50);
  std::cout << text << '\n';
}
