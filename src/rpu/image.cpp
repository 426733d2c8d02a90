// Programs as image files and as listings. docs/processor.md has the image format.
#include "rpu/image.hpp"

#include <fmt/format.h>

#include <charconv>

#include "convert/decimal.hpp"
#include "convert/rational.hpp"
#include "format/system.hpp"
#include "io/source.hpp"

namespace sunzi::rpu {
namespace detail {
namespace {

using std::size_t;
using std::string_view;
using sunzi::detail::next_word;

constexpr size_t image_version = 1;

class ImageReader {
 public:
  ImageReader(string_view text, string_view name) : source_{std::string(name), std::string(text)} {
    decode(source_);
    rest_ = source_.text;
  }

  Image read() {
    start_line(image_mark);
    if (number(10, ~Word{0}) != image_version)
      refuse("this image is from a later Sunzi; update to read it");
    start_line("format");
    Image image{format()};
    start_line("code");
    for (size_t left = number(10, program_words); left > 0; --left) {
      start_line({});
      image.code.push_back(number(16, ~Word{0}));
      image.lines.push_back(number(10, ~Word{0}));
    }
    start_line("data");
    for (size_t left = number(10, data_words); left > 0; --left) {
      start_line({});
      mpz_class& x = image.data.emplace_back();
      if (x.set_str(std::string(word()), 10) != 0 ||
          !sunzi::detail::Access::system(image.format)->all()->holds(x)) {
        refuse("expected an integer in the format's range");
      }
    }
    start_line("end");
    if (!word().empty() || rest_.find_first_not_of(" \t\n") != string_view::npos)
      refuse("text follows the end of the image");
    return image;
  }

 private:
  [[noreturn]] void refuse(string_view cause) const {
    source_.refuse(word_.data() != nullptr ? word_ : rest_, cause);
  }

  string_view word() { return word_ = next_word(line_); }

  void start_line(string_view keyword) {
    if (line_.data() != nullptr && !word().empty())
      refuse("the image is damaged: this line is too long");
    do {
      const auto line = sunzi::detail::next_line(rest_);
      if (!line) source_.refuse("the image is cut short; assemble the program again");
      line_ = sunzi::detail::trimmed(*line);
    } while (line_.empty());
    if (!keyword.empty() && word() != keyword)
      refuse(fmt::format("the image is damaged: expected {}", keyword));
  }

  Word number(int base, Word most) {
    Word value = 0;
    const string_view text = word();
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
    if (error != std::errc() || end != text.end() || value > most)
      refuse(fmt::format("expected a number up to {}", most));
    return value;
  }

  Format format() {
    try {
      return Format::parse(word());
    } catch (const std::invalid_argument& error) {
      refuse(error.what());
    }
  }

  sunzi::detail::Source source_;
  string_view rest_;
  string_view line_;
  string_view word_;
};

}  // namespace

std::vector<string_view> operands_of(const Definition& definition) {
  std::vector<string_view> operands;
  for (string_view rest = definition.operands; !rest.empty();) operands.push_back(next_word(rest));
  return operands;
}

std::string disassemble(Word word, const Notes& notes) {
  const auto named = [&](const std::map<size_t, std::string>& labels) {
    const auto label = labels.find(field::n.of(word));
    const bool indirect = field::n.of(word) == 0 && field::a.of(word) != 0;  // as in [x2]
    return label != labels.end() && !indirect ? label->second : std::to_string(field::n.of(word));
  };
  const Definition* const definition = definition_of(word);
  Word used = field::op.with(~Word{0});
  std::vector<std::string> texts;
  for (const string_view operand :
       definition != nullptr ? operands_of(*definition) : std::vector<string_view>()) {
    const Field f = field_of(operand);
    used |= f.with(~Word{0}) | (operand == "[m]" ? field::a.with(~Word{0}) : 0);
    texts.push_back(operand == "[m]"
                        ? fmt::format("[x{} + {}]", field::a.of(word), named(notes.data_labels))
                    : operand == "to" ? named(notes.labels)
                    : f.name == "n"   ? std::to_string(f.of(word))
                                      : fmt::format("{}{}", operand.front(), f.of(word)));
  }
  if (definition == nullptr || (word & ~used) != 0 ||
      (definition->op == Op::fail && field::n.of(word) > 255)) {
    return fmt::format(".word {:#010x}", word);
  }
  return fmt::format("{}{}{}", definition->mnemonic, texts.empty() ? "" : " ",
                     fmt::join(texts, ", "));
}

std::optional<std::string> loss_of(const Format& format, const Rational& value) {
  const mpz_class x = sunzi::detail::rounded_multiple(
      sunzi::detail::exact_of(value), sunzi::detail::Access::system(format)->fraction()->range());
  if (sunzi::detail::rational_of({x, {}, 0}) == value) return std::nullopt;
  if (format.fraction_digits() == 0) {
    return fmt::format(
        "becomes {:.80}, as {:.80} has no fractional digits; give their number after a slash",
        x.get_str(), format.name());
  }
  if (x != 0) return std::nullopt;
  return fmt::format("becomes 0, as it is too small for {:.80}; use more fractional digits",
                     format.name());
}

std::string describe(const Outcome& outcome) {
  constexpr auto routine_errors = std::to_array<string_view>(
      {"", " (division by zero)", " (square root of a negative number)", " (overflow)"});
  if (outcome.status == Status::failed) {
    return fmt::format("failed with code {}{}", outcome.code,
                       routine_errors[outcome.code < routine_errors.size() ? outcome.code : 0]);
  }
  std::string words(endings.at(static_cast<size_t>(outcome.status)).first);
  std::ranges::replace(words, '_', ' ');
  return words;
}

}  // namespace detail

Program Program::from_image(std::string_view image, std::string_view name) {
  return program_of(detail::ImageReader(image, name).read());
}

Format Program::format() const { return value_->format; }

std::size_t Program::line(std::size_t address) const {
  return address < value_->lines.size() ? value_->lines[address] : 0;
}

std::vector<std::string> Program::warnings() const { return value_->notes.warnings; }

std::string Program::image() const {
  std::string text = fmt::format("{} {}\nformat {}\ncode {}\n", detail::image_mark,
                                 detail::image_version, format().name(), value_->code.size());
  for (std::size_t i = 0; i < value_->code.size(); ++i)
    text += fmt::format("{:08x} {}\n", value_->code[i], line(i));
  text += fmt::format("data {}\n", value_->data.size());
  for (const mpz_class& x : value_->data) text.append(x.get_str()).append("\n");
  return text + "end\n";
}

std::string Program::disassemble() const {
  std::string text = fmt::format("; for {}\n", format().name());
  for (std::size_t i = 0; i < value_->code.size(); ++i)
    text += fmt::format("  {:28}; {}\n", detail::disassemble(value_->code[i]), i);
  for (std::size_t i = 0; i < value_->data.size(); ++i)
    text += fmt::format("  .integer {:19} ; data {}\n", value_->data[i].get_str(), i);
  return text;
}

}  // namespace sunzi::rpu
