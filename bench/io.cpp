// Reading and printing beside GMP's own string conversion, and how both grow with the file.
#include <fmt/core.h>

#include <cstring>

#include "exact/matrix.hpp"
#include "io/readers.hpp"
#include "io/write.hpp"
#include "suites.hpp"

namespace sunzi::bench {
namespace {

using std::size_t;

/// `cell.n` is the file's size in MB.
void bench_file(Cell cell) {
  constexpr size_t columns = 500;
  const size_t digits = cell.bits * 3 / 10;
  const size_t rows = cell.n * 1'000'000 / (digits + 3) / columns;
  const Integers numbers = random_integers(rows * columns, cell.bits, 1);
  std::string file;     // decimals, as CSV
  std::string strings;  // the same digits for GMP, each ended by a zero byte
  for (size_t e = 0; e < numbers.size(); ++e) {
    std::string text = mpz_class(numbers[e] * 10 + sgn(numbers[e])).get_str();
    strings.append(text).push_back('\0');
    file.append(text.insert(text.size() - std::min(text.size() - 1, digits - 1), "."))
        .push_back((e + 1) % columns == 0 ? '\n' : ',');
  }

  const RationalMatrix matrix = detail::read_source({"file", file}, {}).take();
  const double held =
      static_cast<double>(file.size() + numbers.size() * sizeof(detail::Packed) +
                          detail::Access::store(matrix)->arena.words() * sizeof(detail::Word));
  Integers parsed;
  const auto gmp_read = [&](Integers& out) {
    out = Integers(numbers.size());
    const char* text = strings.data();
    for (mpz_class& x : out) {
      mpz_set_str(x.get_mpz_t(), text, 10);
      text += std::strlen(text) + 1;
    }
  };
  gmp_read(parsed);
  require_agreement(
      std::ranges::equal(detail::entries_of(matrix), parsed, {},
                         [](const detail::Packed& x) { return unpacked(x).numerator; }),
      "reading");
  std::string printed;
  const auto print = [&] {
    printed.clear();
    write_as(detail::FileFormat::csv, matrix, digits + 9,
             [&](std::string_view piece) { printed += piece; });
  };
  std::vector<Contender> contenders{
      {"read",
       [&] {
         detail::read_source({"file", file}, {});
       }},
      {"mpz_set_str",
       [&] {
         Integers out;
         gmp_read(out);
       }},
      {"print", print, false,
       [&] {
         require_agreement(detail::read_source({"printed", printed}, {}) == matrix, "printing");
       }},
      {"mpz_get_str", [&] {
         char* text = strings.data();
         for (const mpz_class& x : parsed)
           text += std::strlen(mpz_get_str(text, 10, x.get_mpz_t())) + 1;
       }}};
  race(contenders);
  const auto ms = [&](size_t i) { return 1e3 * contenders[i].seconds; };
  fmt::print("| {} | {} | {:.0f} | {:.0f} | {:.2f}× | {:.0f} | {:.2f}× |\n", cell.n, digits + 1,
             held / 1e6, ms(0), ms(0) / ms(1), ms(2), ms(2) / ms(3));
}

}  // namespace

void bench_io(std::vector<Cell> cells) {
  if (cells.empty()) cells = {{10, 54}, {100, 54}, {10, 256}, {100, 256}};
  fmt::print(
      "| file, MB | digits | memory, MB | read, ms | of mpz_set_str | print, ms | of mpz_get_str "
      "|\n| --- | --- | --- | --- | --- | --- | --- |\n");
  for (const Cell cell : cells) bench_file(cell);
}

}  // namespace sunzi::bench
