// The simulator against the library, and the assembler.
#include <gmock/gmock.h>

#include <fstream>

#include "operation.hpp"
#include "rpu/clocks.hpp"
#include "rpu/image.hpp"

namespace sunzi::test {
namespace {

using rpu::Program;
using rpu::Status;
using testing::HasSubstr;
using testing::ThrowsMessage;

using Watcher = std::function<void(const rpu::Step&)>;

struct Rig {
  /// Watching for wraps takes most of the simulator's time.
  explicit Rig(const Format& given, bool watch = false)
      : format(given),
        simulator(format,
                  watch ? Watcher([this](const rpu::Step& step) { wraps += step.wrapped ? 1 : 0; })
                        : Watcher()) {}

  rpu::Outcome run(const std::string& source, const std::vector<Rational>& inputs = {},
                   std::uint32_t limit = 0) {
    host.load(Program::assemble(format, source));
    return host.run(inputs, limit);
  }

  Format format;
  int wraps = 0;
  rpu::Simulator simulator;
  rpu::Host host{format, simulator};
};

struct Case {
  const char* code;  // from r0 and r1 to r0
  std::function<Rational(const Fixed&, const Fixed&, const Integer&, const Integer&)> library;
};

template <class T>
Rational units(const T& x) {
  return detail::wrap<Integer>(detail::Access::value(x)).to_rational();
}

using X = const Fixed&;
using I = const Integer&;
const std::vector<Case> single_instructions{
    {"add r0, r0, r1", [](X a, X b, I, I) { return units(a + b); }},
    {"sub r0, r0, r1", [](X a, X b, I, I) { return units(a - b); }},
    {"neg r0, r1", [](X, X b, I, I) { return units(-b); }},
    {"mul r0, r0, r1", [](X a, X, I, I n) { return units(a * n); }},
    {"fmul r0, r0, r1", [](X a, X b, I, I) { return units(a * b); }},
    {"norm r0, r0",
     [](X a, X, I, I) {
       return units(
           a * detail::wrap<Fixed>(detail::Access::value(static_cast<I>(Integer(a.format(), 1)))));
     }},
    {"cmp r0, r1\n li r0, 0\n beq end\n li r0, -1\n blt end\n neg r0, r0\n end:",
     [](X a, X b, I, I) { return compare(a, b); }}};
const std::vector<Case> routines{
    {"call fdiv", [](X a, X b, I, I) { return units(a / b); }},
    {"call idiv", [](X, X, I m, I n) { return units(m / n); }},
    {"call idiv\n mov r0, r1", [](X, X, I m, I n) { return units(trunc_div(m, n).remainder); }},
    {"call fsqrt", [](X a, X, I, I) { return units(sqrt(a)); }},
    {"call isqrt", [](X, X, I m, I) { return units(isqrt(m)); }}};

/// Where the library throws, the processor must report a wrap or fail.
void check_against_library(const Model& model, const Pairs& pairs, const std::vector<Case>& cases) {
  Rig rig(model.format, &cases != &routines);
  for (const Case& c : cases) {
    rig.host.load(Program::assemble(
        model.format, std::string("ini r0\n ini r1\n") + c.code + "\n outi r0\n halt"));
    for (size_t e = 0; e < pairs.a.size(); ++e) {
      const auto where = [&] {
        return model.format.name() + " " + c.code + " " + pairs.a[e].get_str() + " " +
               pairs.b[e].get_str();
      };
      rig.wraps = 0;
      const rpu::Outcome outcome =
          rig.host.run(std::vector{from_mpq(pairs.a[e]), from_mpq(pairs.b[e])});
      std::optional<Rational> expected;
      try {
        expected = c.library(model.make<Fixed>({pairs.a[e]}), model.make<Fixed>({pairs.b[e]}),
                             model.make<Integer>({pairs.a[e]}), model.make<Integer>({pairs.b[e]}));
      } catch (const std::exception&) {
        ASSERT_TRUE(&cases == &routines ? outcome.status == Status::failed : rig.wraps == 1)
            << where();
        continue;
      }
      ASSERT_EQ(outcome.status, Status::halted) << where();
      ASSERT_EQ(outcome.outputs.at(0).value, expected) << where();
      ASSERT_TRUE(&cases == &routines || rig.wraps == 0) << where();
    }
  }
}

TEST(Rpu, AgreesWithTheLibraryOnEveryPairOfTinyFormats) {
  for (const char* name : {"2,3/1", "3,2/1", "4,9/1", "5,8/1", "3,5/1", "4,5"}) {
    check_against_library(Model(name), all_pairs(Model(name)), single_instructions);
    check_against_library(Model(name), all_pairs(Model(name)), routines);
  }
}

TEST(Rpu, AgreesWithTheLibraryOnLargeFormats) {
  Random random(1);
  for (const char* name : {"rez9", "powers:7/10", "powers:9/40", "27,25,7,11,13,16,17,19/2"}) {
    const Model model(name);
    const mpz_class& f = model.fraction;
    Pairs pairs{{model.lowest, model.highest, 1, f + f / 2, 3 * f},
                {-1, model.lowest, model.highest, 1, 2 * f}};
    for (size_t i = 0; i < 4 * effort(); ++i) {
      pairs.add(random.value(model), random.value(model));
      pairs.add(random.integer(bits_of(f) + 4), random.integer(bits_of(f) + 4));
      pairs.add(random.integer(bits_of(f)) * 2 + 1, f / 2);
    }
    check_against_library(model, pairs, single_instructions);
    check_against_library(model, pairs, routines);
  }
}

TEST(Rpu, FractionsAndProductSumsAgreeWithTheLibrary) {
  Random random(2);
  for (const char* name : {"4,3,5/1", "3,4,5/1", "8,9", "rez9", "powers:9/40"}) {
    const Model model(name);
    Rig rig(model.format);
    for (int i = 0; i < 60; ++i) {
      const auto x = model.make<Fixed>({random.value(model)});
      rig.host.issue("inf r3", std::vector{x.to_rational()});
      ASSERT_EQ(rig.host.issue("outi r3").outputs.at(0).value, units(x));
      ASSERT_EQ(rig.host.issue("outf r3").outputs.at(0).value, x.to_rational());
    }
  }
  const Model model("rez9");
  const auto a = model.make<Array<Fixed>>(random.integers(100, 60));
  std::vector<Rational> inputs = a.to_rational();
  const auto outcome = Rig(model.format)
                           .run(
                               "set x1, 100\n next: inf r0\n st r0, [x1 - 1]\n loop x1, next\n set "
                               "x1, 100\n set x2, 1\n dot r0, x0, x0, x1, x2\n"
                               "mac r0, r0, r5\n norm r0, r0\n outf r0\n halt",
                               inputs);
  EXPECT_EQ(outcome.outputs.at(0).value, dot(a, a).to_rational());
}

TEST(Rpu, ClockCounts) {
  for (const char* name : {"rez9", "powers:7/10", "powers:9/40"}) {
    const Format format = Format::parse(name);
    const size_t p = format.moduli().size();
    std::map<std::string_view, size_t> clocks;
    for (const auto& [mnemonic, count] : rpu::detail::worst_clocks(format))
      clocks[mnemonic] = count;
    for (const char* mnemonic : {"add", "sub", "mul", "mac"}) EXPECT_EQ(clocks[mnemonic], 1);
    for (const char* mnemonic : {"beq", "bne", "blt", "bge", "call", "ret"})
      EXPECT_EQ(clocks[mnemonic], 2);
    EXPECT_EQ(clocks["fmul"], p + 3);
    EXPECT_EQ(clocks["norm"], p + 2);
    EXPECT_EQ(clocks["cmp"], p + 1);
    for (const char* mnemonic : {"ini", "inf", "outi", "outf"})
      EXPECT_LE(clocks[mnemonic], 2 * p + 12);
    for (const size_t k : {0U, 1U, 1000U}) {  // the counters' set-up included
      const std::string source =
          "set x1, " + std::to_string(k) +
          "\n set x2, 1\n set x3, 2000\n dot r0, x0, x3, x1, x2\n norm r0, r0\n halt";
      EXPECT_EQ(Rig(format).run(source).clocks, k + p + 9);
    }
  }
}

TEST(Rpu, ErrorsStopTheCoreWithAStatus) {
  Rig rig(Format::parse("rez9"));
  EXPECT_EQ(rig.run("nop").status, Status::illegal_instruction);
  EXPECT_EQ(rig.run(".word 0xfc000000").status, Status::illegal_instruction);
  EXPECT_EQ(rig.run("ld r0, [4096]").status, Status::illegal_address);
  EXPECT_EQ(rig.run("st r0, [x0 - 1]").status, Status::illegal_address);
  EXPECT_EQ(rig.run("set x1, 4000\n dot r0, x1, x0, x1, x0").status, Status::illegal_address);
  EXPECT_EQ(rig.run("jmp 4096").status, Status::illegal_address);
  EXPECT_EQ(rig.run("ret").status, Status::stack_error);
  EXPECT_EQ(rig.run("again: call again").status, Status::stack_error);
  EXPECT_EQ(rig.run("again: jmp again", {}, 1000).clocks, 1000);
  EXPECT_EQ(rig.run("nop\n fail 77"), (rpu::Outcome{Status::failed, 77, 1, 2, 0, {}}));
  EXPECT_THAT([&] { rig.run("ini r0"); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("more than the 0 inputs")));
  EXPECT_THROW(rig.run("ini r0", {"1/2"}), std::invalid_argument);
  EXPECT_THROW(rig.run("inf r0", {"1e40"}), Overflow);
  EXPECT_EQ(rig.run("halt").status, Status::halted);
  EXPECT_THROW(rig.host.issue("li r0, 1"), std::invalid_argument);
  EXPECT_THROW(rpu::Host(Format::parse("powers:7/10"), rig.simulator), std::invalid_argument);
}

TEST(Assembler, ErrorsNameLineAndCause) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"nop\n frob r1", "p.s:2:2: unknown instruction 'frob'"},
      {"add r1, r2", ":1:1: add takes rd, ra, rb"},
      {"add r1, r2, r16", ":1:13: expected a residue register"},
      {"set r1, 2", "expected a counter"},
      {"set x1, 65536", "not from -32768 to 65535"},
      {"jmp nowhere", "'nowhere' is not defined"},
      {"a: nop\n a: nop", ":2:2: 'a' is defined twice"},
      {"ld r1, x1", "expected an address"},
      {"li r1, 0.5", "not a whole number"},
      {"lf r1, 1e40", "out of range"},
      {"t: .space 1\n jmp t", "labels data"},
      {".space 4000\n .space 97", "more than 4096 words"},
      {"r1: nop", "cannot be a name"},
      {"set x1, 1 +", "expected a number"},
      {"; nothing", "no instructions"}};
  for (const auto& c : cases) {
    EXPECT_THAT([&] { Program::assemble(Format::parse("rez9"), c.first, "p.s"); },
                ThrowsMessage<std::invalid_argument>(HasSubstr(c.second)));
  }
}

TEST(Assembler, WarnsOfConstantsThatAreLost) {
  const auto warnings = [](const char* format, const char* source) {
    return Program::assemble(Format::parse(format), source, "p.s").warnings();
  };
  EXPECT_THAT(
      warnings("natural:8", ".fixed 1/3, 4, 0\n lf r1, -2.75\n lf r1, 6/2"),
      testing::ElementsAre(HasSubstr("p.s:1: '1/3' becomes 0, as natural:8 has no fraction"),
                           HasSubstr("p.s:2: '-2.75' becomes -3")));
  EXPECT_THAT(warnings("rez9", ".fixed 1/11, 0, 1/997\n lf r1, -1e-30\n call fdiv"),
              testing::ElementsAre(HasSubstr("p.s:2: '-1e-30' becomes 0, as it is too small")));
}

TEST(Assembler, ListingsAndImagesReadBack) {
  const Format format = Format::parse("rez9");
  Random random(3);
  std::string source = "t: .fixed 1/3, -2\n lf r1, 0.5\n call fsqrt\n";
  for (int i = 0; i < 2000; ++i)
    source += ".word " +
              std::to_string(random.below(1UL << 32U) & (i % 2 == 0 ? ~0UL : 0xFFFC000FUL)) + "\n";
  const Program program = Program::assemble(format, source);
  const Program again = Program::assemble(format, program.disassemble());
  EXPECT_EQ(rpu::detail::image_of(again).code, rpu::detail::image_of(program).code);
  EXPECT_EQ(rpu::detail::image_of(again).data, rpu::detail::image_of(program).data);
  EXPECT_EQ(Program::from_image(program.image()).image(), program.image());
  EXPECT_EQ(program.line(1), 3);
}

TEST(Assembler, VersionOneImagesOpenForGood) {
  const std::string image =
      "sunzi-rpu-image 1\nformat 7,9,11,13,16/2\ncode 3\n40400000 1\n98040000 2\n04000000 3\ndata "
      "1\n-21\nend\n";
  const Program program = Program::from_image(image);
  Rig rig(program.format());
  rig.host.load(program);
  EXPECT_EQ(rig.host.run().outputs.at(0).value, Rational("-1/3"));
  for (size_t length = 0; length + 1 < image.size(); ++length) {
    EXPECT_THROW(Program::from_image(image.substr(0, length)), std::invalid_argument) << length;
  }
  EXPECT_THAT([] { Program::from_image("sunzi-rpu-image 2\n"); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("later Sunzi")));
}

TEST(Assembler, TheReferencePageIsTheTable) {
  std::string table;
  for (const auto& d : rpu::detail::instructions) {
    std::string operands;
    for (const auto operand : rpu::detail::operands_of(d))
      operands.append(operands.empty() ? " " : ", ").append(operand);
    table += "| " + std::to_string(static_cast<int>(d.op)) + " | `" + std::string(d.mnemonic) +
             operands + "` | " + std::string(d.effect) + " |\n";
  }
  std::ifstream file(SUNZI_SOURCE_DIR "/docs/instructions.md");
  const std::string page(std::istreambuf_iterator<char>(file), {});
  EXPECT_TRUE(page.find(table) != std::string::npos) << "docs/instructions.md should have:\n"
                                                     << table;
}

}  // namespace
}  // namespace sunzi::test
