// sunzi format F
#include <fmt/format.h>

#include "commands.hpp"
#include "format/facts.hpp"
#include "format/spelling.hpp"
#include "front/terminal.hpp"
#include "sunzi/gmp.hpp"

namespace sunzi::cli {
namespace {

struct Field {
  std::string_view name;
  std::string text;
  std::string json;
};

std::vector<Field> fields_of(const detail::System& system) {
  const detail::Facts facts(system);
  const mpz_class& scale = system.fraction()->range();
  const mpz_class highest = (system.all()->range() - 1) / 2;
  const auto whole = [](std::string_view name, const auto& value) {
    return Field{name, fmt::format("{}", value), fmt::format("{}", value)};
  };
  const auto ratio = [](std::string_view name, const mpz_class& top, const mpz_class& bottom) {
    const Rational value =
        from_mpq(mpq_class(top, bottom));  // a string in JSON: it may not fit a double
    return Field{name, value.to_string(6), fmt::format("\"{}\"", value.to_string(30))};
  };
  const std::vector<int>& moduli = system.all()->list();
  return {
      {"format", system.name(), fmt::format("\"{}\"", system.name())},
      {"moduli", fmt::format("{}", fmt::join(moduli, " ")),
       fmt::format("[{}]", fmt::join(moduli, ", "))},
      whole("digits", system.digits()),
      whole("digit_bits", facts.digit_bits),
      whole("fraction_digits", system.fraction_digits()),
      whole("largest_modulus", facts.largest_modulus),
      {"range_bits", fmt::format("{:.2f}", facts.range_bits), fmt::format("{}", facts.range_bits)},
      whole("binary_digits", facts.binary_digits),
      {"efficiency", fmt::format("{:.1f}%", facts.efficiency), fmt::format("{}", facts.efficiency)},
      ratio("resolution", 1, scale),
      ratio("largest_value", highest, scale),
      ratio("largest_safe_product", highest, scale * scale),
      whole("exact_denominators", facts.exact_denominators.get_str())};
}

struct Describe {
  std::string spelling;
  bool json = false;

  void run() const {
    std::string text;
    for (const Field& field : fields_of(*detail::parse_system(spelling))) {
      text +=
          json ? fmt::format("{}\n  \"{}\": {}", text.empty() ? "{" : ",", field.name, field.json)
               : fmt::format("{:22}{}\n", field.name, field.text);
    }
    print(json ? text + "\n}\n" : text);
  }
};

}  // namespace

void add_format(Command root) {
  const auto state = std::make_shared<Describe>();
  Command command = root.subcommand("format", "Describe a number format");
  command.text("format", state->spelling,
               "bits:16.256, rez9, natural:8/18, powers:8/18 or 7,9,11,13,16/2");
  command.flag("--json", state->json, "Print JSON");
  command.run([state] { state->run(); });
}

}  // namespace sunzi::cli
