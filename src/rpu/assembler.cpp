// Two passes: the first places labels, data and instructions, and the second encodes operands.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <map>
#include <optional>

#include "convert/decimal.hpp"
#include "convert/integers.hpp"
#include "convert/rational.hpp"
#include "format/modular.hpp"
#include "format/system.hpp"
#include "io/source.hpp"
#include "rpu/embedded.hpp"
#include "rpu/image.hpp"

namespace sunzi::rpu {
namespace detail {
namespace {

using std::size_t;
using std::string_view;
using namespace sunzi::detail;

bool is_name(string_view text) {
  const auto letter = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  };
  return !text.empty() && letter(text.front()) &&
         std::ranges::all_of(text, [&](char c) { return letter(c) || (c >= '0' && c <= '9'); });
}

/// The number of r3 or x3.
std::optional<Word> register_number(string_view text, char kind) {
  Word number = 0;
  if (text.size() < 2 || lower_case(text.substr(0, 1)).front() != kind) return std::nullopt;
  const auto [end, error] = std::from_chars(text.begin() + 1, text.end(), number);
  return error == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

using Constants = std::map<string_view, std::vector<mpz_class>>;

/// F as a product of few factors up to `most`; none if it has a larger prime factor.
std::vector<mpz_class> radices_of(const System& system, const mpz_class& most) {
  std::vector<mpz_class> radices;
  for (int m : system.fraction()->list()) {
    for (int prime = 2; m > 1; ++prime) {
      for (; m % prime == 0; m /= prime) {
        if (prime > most) return {};
        const auto room = std::ranges::find_if(
            radices, [&](const mpz_class& radix) { return radix * prime <= most; });
        (room == radices.end() ? radices.emplace_back(1) : *room) *= prime;
      }
    }
  }
  return radices;
}

/// Those of long division, in the terms of routines.s. It has no radices where it cannot work, or
/// would be slower than going bit by bit.
Constants division_constants(const System& system) {
  const mpz_class& m = system.all()->range();
  const mpz_class& f = system.fraction()->range();
  const mpz_class& w = system.whole()->range();
  // D² ≤ W keeps A·D·F in range, and D²·gap is close to F.
  const mpz_class gap = (f + w - 1) / w;
  const mpz_class d = sqrt(f / gap);
  const mpz_class radix = d / 8;
  // A place takes this many passes over the digits, and a bit takes three.
  const size_t passes = 4 + bit_length(m) / bit_length(f);
  std::vector<mpz_class> radices;
  if (d >= 64 && passes < 3 * (bit_length(radix) - 1)) radices = radices_of(system, radix);
  const auto if_used = [&](const mpz_class& x) { return radices.empty() ? mpz_class(1) : x; };

  const mpz_class top = if_used(d * f);
  std::vector<mpz_class> shifts;
  std::vector<mpz_class> limits;
  for (mpz_class shift = 2; shift <= top; shift *= shift) {
    shifts.push_back(shift);
    limits.emplace_back(top / shift);
  }
  // The first guess 2.914·D − 2d is within a seventh of D²/d, and each step squares the error.
  size_t steps = 0;
  for (mpz_class precision = 7; precision < 4 * d; precision *= precision) ++steps;
  return {
      {"_RADIX", {if_used(radix)}},
      {"_RADIX_ROOM", {radices.empty() ? 1 : mpz_class((m - 1) / radix)}},
      {"_RADICES", radices},
      {"_RADIX_COUNT", {radices.size()}},
      {"_TOP", {top}},
      {"_SHIFTS", shifts},
      {"_SHIFT_LIMITS", limits},
      {"_SHIFT_COUNT", {shifts.size()}},
      {"_GAP", {if_used(gap)}},
      {"_GUESS", {if_used(d * 2914 / 1000)}},
      {"_STEPS", {steps}},
      {"_MOST_WHOLE", {w / 2 + (radices.empty() ? 0 : 1)}},  // an estimate may be 1 too high
      // F = _F_TOP + _F_REST, with _F_TOP = 2^_F_BITS, for going bit by bit.
      {"_F_BITS", {bit_length(f) - 1}},
      {"_F_TOP", {radices.empty() ? mpz_class(mpz_class(1) << (bit_length(f) - 1)) : 1}},
      {"_F_REST", {radices.empty() ? mpz_class(f - (mpz_class(1) << (bit_length(f) - 1))) : 1}}};
}

/// The numbers and tables of routines.s. A room is the largest number whose product stays in range.
Constants routine_constants(const System& system) {
  const mpz_class& m = system.all()->range();
  const mpz_class& f = system.fraction()->range();
  const mpz_class root_m = sqrt(m / 2);
  const mpz_class root_f = sqrt(f - 1) + 1;
  Constants constants{
      {"_ONE", {1}},
      {"_TWO", {2}},
      {"_F", {f}},
      {"_HALF_F", {f / 2}},
      {"_HALF_M", {m / 2}},
      {"_HIGHEST", {(m - 1) / 2}},
      {"_HALVE_ROOM", {system.fraction()->even() ? mpz_class(m / f - 1) : 0}},
      {"_ROOT_M", {root_m}},
      {"_ROOT_SHIFT_COUNT", {std::max<size_t>(std::bit_width(bit_length(root_m) - 1), 1)}},
      {"_ROOT_F", {root_f}},
      {"_ROOT_F_ROOM", {m / 2 / root_f}}};
  constants.merge(division_constants(system));
  return constants;
}

struct Statement {
  string_view mnemonic;
  std::vector<string_view> operands;
  size_t line;
};

/// One source text and its names. The routine library is a second one.
struct Unit {
  enum class Space { code, data, number };
  struct Symbol {
    long value;
    Space space;
  };

  Source source;
  std::map<string_view, Symbol> symbols{};
  Constants constants{};
  std::vector<Statement> statements{};
};

class Assembler {
 public:
  Assembler(const Format& format, string_view text, string_view name)
      : image_{format},
        system_(*Access::system(format)),
        user_{{std::string(name), std::string(text)}} {
    decode(user_.source);
  }

  Image assemble() {
    place(user_);
    if (std::ranges::any_of(user_.statements, [&](const Statement& s) { return calls_routine(s); }))
      link_routines();
    encode(user_);
    encode(routines_);
    std::fill(image_.lines.begin() +
                  static_cast<long>(std::min(user_.statements.size(), image_.lines.size())),
              image_.lines.end(), 0);
    if (image_.code.empty()) user_.source.refuse("has no instructions");
    return std::move(image_);
  }

 private:
  [[noreturn]] void refuse(string_view place, string_view cause) const {
    unit_->source.refuse(place, cause);
  }

  [[nodiscard]] bool calls_routine(const Statement& s) const {
    return s.operands.size() == 1 && std::ranges::count(routine_names, s.operands[0]) > 0 &&
           !user_.symbols.contains(s.operands[0]);
  }

  void link_routines() {
    routines_.source = {std::string(routine_sources()[0].name),
                        std::string(routine_sources()[0].text)};
    routines_.constants = routine_constants(system_);
    for (const auto& [name, values] : routines_.constants) {
      if (values.size() == 1) routines_.symbols[name] = {values[0].get_si(), Unit::Space::number};
    }
    place(routines_);
    if (placed_ > program_words) user_.source.refuse("leaves no room for the routine library");
    for (const string_view name : routine_names)
      user_.symbols.emplace(name, routines_.symbols.at(name));
  }

  void define(string_view name, Unit::Symbol symbol) {
    if (!is_name(name) || register_number(name, 'r') || register_number(name, 'x')) {
      refuse(name,
             quoted(name) + " cannot be a name; use letters, digits and _, and no register's name");
    }
    if (!unit_->symbols.emplace(name, symbol).second)
      refuse(name, quoted(name) + " is defined twice");
  }

  void place(Unit& unit) {
    unit_ = &unit;
    std::vector<string_view> labels;  // they belong to whatever comes next
    const auto bind = [&](size_t address, Unit::Space space) {
      for (const string_view label : std::exchange(labels, {})) {
        define(label, {static_cast<long>(address), space});
        auto& names = space == Unit::Space::code ? image_.notes.labels : image_.notes.data_labels;
        names[address] = label;
      }
    };
    string_view rest = unit.source.text;
    for (size_t number = 1; const auto line = next_line(rest); ++number) {
      string_view text = trimmed(line->substr(0, line->find_first_of(";#")));
      for (size_t colon = 0; (colon = text.find(':')) != string_view::npos;
           text = trimmed(text.substr(colon + 1))) {
        labels.push_back(trimmed(text.substr(0, colon)));
      }
      if (text.empty()) continue;
      Statement s{next_word(text), {}, number};
      for (size_t start = 0; !text.empty() && start <= text.size();) {
        const size_t end = std::min(text.find(',', start), text.size());
        s.operands.push_back(trimmed(text.substr(start, end - start)));
        start = end + 1;
      }
      const std::string name = lower_case(s.mnemonic);
      if (name == ".equ") {
        require_operands(s, 2, "a name and a number");
        define(s.operands[0], {evaluate(s.operands[1]), Unit::Space::number});
      } else if (name == ".integer" || name == ".fixed" || name == ".space") {
        bind(image_.data.size(), Unit::Space::data);
        place_data(s, name);
      } else {
        bind(placed_, Unit::Space::code);
        if (++placed_ > program_words && unit_ == &user_)
          refuse(s.mnemonic,
                 fmt::format("the program has more than {} instructions", program_words));
        unit.statements.push_back(std::move(s));
      }
    }
    bind(placed_, Unit::Space::code);
  }

  size_t add_data(string_view place, const mpz_class& x) {
    if (image_.data.size() == data_words) {
      if (unit_ != &user_) user_.source.refuse("leaves no room for the routines' constants");
      refuse(place, fmt::format("the data and constants take more than {} words", data_words));
    }
    image_.data.push_back(x);
    return image_.data.size() - 1;
  }

  void place_data(const Statement& s, const std::string& directive) {
    if (directive == ".space") {
      require_operands(s, 1, "a number of words");
      for (Word left = bounded(s.operands[0], 0, data_words); left > 0; --left)
        add_data(s.mnemonic, 0);
      return;
    }
    if (s.operands.empty()) require_operands(s, 1, "one or more numbers");
    const bool fractional = directive == ".fixed";
    for (const string_view text : s.operands) {
      if (const auto table = unit_->constants.find(text); table != unit_->constants.end()) {
        for (const mpz_class& x : table->second) add_data(text, wrapped(x));
      } else {
        image_.notes.data_scales[add_data(text, literal(text, fractional, s.line))] =
            fractional ? 1 : 0;
      }
    }
  }

  void require_operands(const Statement& s, size_t count, string_view what) const {
    if (s.operands.size() != count)
      refuse(s.mnemonic,
             fmt::format("{} takes {}", lower_case(s.mnemonic), count == 0 ? "no operands" : what));
  }

  /// In: x in [0, M].
  [[nodiscard]] mpz_class wrapped(const mpz_class& x) const {
    return system_.all()->holds(x) ? x : x - system_.all()->range();
  }

  /// The integer X of a residue constant.
  [[nodiscard]] mpz_class literal(string_view text, bool fractional, size_t line) {
    const Base& base = *system_.all();
    if (const auto found = unit_->constants.find(text); found != unit_->constants.end())
      return wrapped(found->second.front());
    const std::optional<long> named = is_name(text) ? std::optional(evaluate(text)) : std::nullopt;
    mpz_class x;
    try {
      const Exact value = named ? Exact{*named, {}, 0} : parse_number(text);
      x = fractional ? rounded_multiple(value, system_.fraction()->range()) : to_mpz(value);
      if (const auto loss =
              fractional ? loss_of(image_.format, rational_of(value)) : std::nullopt) {
        image_.notes.warnings.push_back(
            fmt::format("{}:{}: {} {}", unit_->source.name, line, quoted(text), *loss));
      }
    } catch (const std::invalid_argument& error) {
      refuse(text, error.what());
    }
    if (!base.holds(x))
      refuse(text, fmt::format("{} is out of range for {:.80}", quoted(text), system_.name()));
    return x;
  }

  [[nodiscard]] long term(string_view text, Unit::Space banned) const {
    if (is_name(text)) {
      const auto found = unit_->symbols.find(text);
      if (found == unit_->symbols.end()) refuse(text, quoted(text) + " is not defined");
      if (found->second.space == banned && banned != Unit::Space::number) {
        refuse(text, quoted(text) + (banned == Unit::Space::data ? " labels data, not code"
                                                                 : " labels code, not data"));
      }
      return found->second.value;
    }
    Word value = 0;
    const bool hex = text.starts_with("0x");
    const auto [end, error] =
        std::from_chars(text.begin() + (hex ? 2 : 0), text.end(), value, hex ? 16 : 10);
    if (error != std::errc() || end != text.end())
      refuse(text, fmt::format("expected a number or a name, not {}", quoted(text)));
    return value;
  }

  /// Terms with + and −. If `counter` is given, one of them may be a counter.
  long evaluate(string_view text, Unit::Space banned = Unit::Space::number,
                std::optional<Word>* counter = nullptr) const {
    long sum = 0;
    for (size_t start = 0; start == 0 || start < text.size();) {
      const size_t end = std::min(text.find_first_of("+-", start + 1), text.size());
      const bool negative = text.substr(start).starts_with('-');
      if (negative || text.substr(start).starts_with('+')) ++start;
      const string_view part = trimmed(text.substr(start, end - start));
      if (counter != nullptr && !*counter && !negative && register_number(part, 'x')) {
        *counter = register_of(part, 'x');
      } else {
        sum += (negative ? -1 : 1) * term(part, banned);
      }
      if (std::abs(sum) >> 32 != 0) refuse(text, quoted(text) + " is too large");
      start = end;
    }
    return sum;
  }

  Word bounded(string_view text, long least, long most, Unit::Space banned = Unit::Space::number,
               std::optional<Word>* counter = nullptr) const {
    const long value = evaluate(text, banned, counter);
    if (value < least || value > most)
      refuse(text, fmt::format("{} is not from {} to {}", value, least, most));
    return static_cast<Word>(value);
  }

  [[nodiscard]] Word register_of(string_view text, char kind) const {
    const auto number = register_number(text, kind);
    if (!number || *number >= register_count) {
      refuse(text, fmt::format("expected a {0} from {1}0 to {1}{2}, not {3}",
                               kind == 'r' ? "residue register" : "counter", kind,
                               register_count - 1, quoted(text)));
    }
    return *number;
  }

  [[nodiscard]] Word encode_operand(Op op, string_view kind, string_view text) const {
    if (kind == "to") return field::n.with(bounded(text, 0, 65535, Unit::Space::data));
    if (kind == "n")
      return field::n.with(op == Op::fail ? bounded(text, 0, 255) : bounded(text, -32768, 65535));
    if (kind != "[m]") return field_of(kind).with(register_of(text, kind.front()));
    if (!text.starts_with('[') || !text.ends_with(']'))
      refuse(text, "expected an address such as [table + x1]");
    std::optional<Word> counter;
    const Word offset = bounded(trimmed(text.substr(1, text.size() - 2)), -32768, 65535,
                                Unit::Space::code, &counter);
    return field::a.with(counter.value_or(0)) | field::n.with(offset);
  }

  Word encode(const Statement& s) {
    const std::string name = lower_case(s.mnemonic);
    if (name == ".word") {
      require_operands(s, 1, "one number");
      return bounded(s.operands[0], 0, ~Word{0});
    }
    if (name == "li" || name == "lf") {
      require_operands(s, 2, "rd, number");
      const mpz_class x = literal(s.operands[1], name == "lf", s.line);
      image_.notes.constant_scales[image_.code.size()] = name == "lf" ? 1 : 0;
      if (!pool_.contains(x)) pool_[x] = add_data(s.operands[1], x);
      return field::op.with(static_cast<Word>(Op::ld)) |
             field::d.with(register_of(s.operands[0], 'r')) |
             field::n.with(static_cast<Word>(pool_[x]));
    }
    const auto* const definition = std::ranges::find(instructions, name, &Definition::mnemonic);
    if (definition == instructions.end())
      refuse(s.mnemonic, fmt::format("unknown instruction {}", quoted(s.mnemonic)));
    const std::vector<string_view> kinds = operands_of(*definition);
    require_operands(s, kinds.size(), fmt::format("{}", fmt::join(kinds, ", ")));
    Word word = field::op.with(static_cast<Word>(definition->op));
    for (size_t i = 0; i < kinds.size(); ++i)
      word |= encode_operand(definition->op, kinds[i], s.operands[i]);
    return word;
  }

  void encode(Unit& unit) {
    unit_ = &unit;
    for (const Statement& s : unit.statements) {
      image_.code.push_back(encode(s));
      image_.lines.push_back(s.line);
    }
  }

  Image image_;
  const System& system_;
  Unit user_;
  Unit routines_{};
  Unit* unit_ = &user_;
  size_t placed_ = 0;
  std::map<mpz_class, size_t> pool_;  // the addresses of li's and lf's constants
};

}  // namespace
}  // namespace detail

Program Program::assemble(const Format& format, std::string_view source, std::string_view name) {
  return program_of(detail::Assembler(format, source, name).assemble());
}

}  // namespace sunzi::rpu
