// The Verilated engine beside its model, clock by clock, and both beside the library and GMP.
#include <gtest/gtest.h>

#include <random>

#include "engine/jobs.hpp"
#include "pins.hpp"
#include "sunzi/gmp.hpp"
#include "sunzi/sunzi.hpp"
#include "sunzi/verilated.hpp"

namespace sunzi::test {
namespace {

using namespace rpu::detail;
using detail::IntegerMatrix;
using std::size_t;

template <size_t N>
Word named(const std::array<Named<Word>, N>& all, std::string_view name) {
  return std::ranges::find(all, name, &Named<Word>::first)->second;
}
Word status_bit(std::string_view name) { return 1U << named(engine_status, name); }

class Engine : public testing::TestWithParam<size_t> {
 protected:
  void write(std::string_view name, size_t value) {
    bus_.write(named(engine_ports, name), static_cast<Word>(value));
  }
  Word read(std::string_view name) { return bus_.read(named(engine_ports, name)); }
  Word final_status() {
    for (int polls = 0; polls < 10'000 && (read("status") & status_bit("busy")) != 0;) ++polls;
    return read("status");
  }
  void start(size_t rows, size_t inner, size_t columns) {
    final_status();
    write("rows", rows);
    write("inner", inner);
    write("columns", columns);
    write("start", 0);
  }
  void tick() {
    for (const Word level : {0U, 1U}) {
      pins_.aclk = level;
      pins_.eval();
    }
  }
  bool chance(int percent) { return static_cast<int>(random_() % 100) < percent; }

  /// With these chances of a stall on either stream. Stops early after `most` clocks.
  std::vector<Beat> run(const IntegerMatrix& a, const IntegerMatrix& b, int input_stalls,
                        int output_stalls, size_t most = 2'000'000) {
    std::deque<Word> input;
    for (size_t e = 0; e < b.entries.size() + a.entries.size(); ++e) {
      const mpz_class& x =
          e < b.entries.size() ? b(e % b.rows, e / b.rows) : a.entries[e - b.entries.size()];
      std::ranges::copy(stream_words(x, design_.operand_words), std::back_inserter(input));
    }
    input.push_back(0);  // which it must not take
    start(a.rows, a.columns, b.columns);
    EngineModel model(design_, {a.rows, a.columns, b.columns});
    model.clock(std::nullopt, false);
    std::vector<Beat> output;
    for (size_t clock = 1; !model.is_done() && clock < most; ++clock) {
      pins_.s_axis_tvalid = pins_.s_axis_tvalid != 0 || !chance(input_stalls);
      pins_.s_axis_tdata = pins_.s_axis_tvalid != 0 ? input.front() : static_cast<Word>(random_());
      pins_.m_axis_tready = !chance(output_stalls);
      const Beat shown{pins_.m_axis_tdata, pins_.m_axis_tuser != 0, pins_.m_axis_tlast != 0};
      if ((pins_.s_axis_tready != 0) != model.is_ready() || pins_.irq != 0 ||
          (pins_.m_axis_tvalid != 0 ? std::optional(shown) : std::nullopt) != model.offered()) {
        ADD_FAILURE() << "the model differs in clock " << clock << ": ready " << pins_.s_axis_tready
                      << model.is_ready() << ", valid " << pins_.m_axis_tvalid
                      << model.offered().has_value();
        break;
      }
      const bool taken = pins_.s_axis_tvalid != 0 && pins_.s_axis_tready != 0;
      if (pins_.m_axis_tvalid != 0 && pins_.m_axis_tready != 0) output.push_back(shown);
      model.clock(taken ? std::optional(input.front()) : std::nullopt, pins_.m_axis_tready != 0);
      tick();
      if (!taken) continue;
      input.pop_front();
      pins_.s_axis_tvalid = 0;
    }
    pins_.s_axis_tvalid = pins_.m_axis_tready = 0;
    if (model.is_done()) {
      EXPECT_EQ(pins_.irq, 1U);
      EXPECT_EQ(read("clocks"), model.clocks());
    }
    return output;
  }

  void check(const IntegerMatrix& a, const IntegerMatrix& b, int input_stalls, int output_stalls) {
    const std::vector<Beat> output = run(a, b, input_stalls, output_stalls);
    ASSERT_EQ(output.size(), a.rows * b.columns * design_.result_words);
    bool any_overflow = false;
    for (size_t e = 0; e < a.rows * b.columns; ++e) {
      mpz_class sum;
      Matrix row(format_, 1, a.columns);
      Matrix column(format_, a.columns, 1);
      bool in_format = true;
      for (size_t k = 0; k < a.columns; ++k) {
        const mpz_class& x = a(e / b.columns, k);
        const mpz_class& y = b(k, e % b.columns);
        sum += x * y;
        in_format = in_format && holds(x) && holds(y);
        if (!in_format) continue;
        row.set(0, k, value_of(x));
        column.set(k, 0, value_of(y));
      }
      std::vector<Word> words;
      for (const Beat& beat :
           std::span(output).subspan(e * design_.result_words, design_.result_words)) {
        words.insert(words.begin(), beat.data);
        ASSERT_EQ(beat.overflow, !holds(sum)) << sum;
        ASSERT_EQ(beat.last, &beat == &output.back());
      }
      any_overflow = any_overflow || !holds(sum);
      if (!holds(sum)) {
        if (in_format) {
          ASSERT_THROW(row * column, Overflow);
        }
        continue;
      }
      const mpz_class found = from_words(words);
      const mpz_class twice_error = 2 * abs(found * scale_ - sum);
      ASSERT_TRUE(twice_error < scale_ || (twice_error == scale_ && found % 2 == 0))
          << sum << " gave " << found;
      ties_ += twice_error == scale_ ? 1 : 0;
      if (in_format) {
        ASSERT_TRUE((row * column)(0, 0) == value_of(found)) << sum;
      }
    }
    EXPECT_EQ(final_status(), status_bit("done") | (any_overflow ? status_bit("overflow") : 0));
  }

  [[nodiscard]] bool holds(const mpz_class& x) const { return -range_ <= 2 * x && 2 * x < range_; }
  [[nodiscard]] Fixed value_of(const mpz_class& x) const {
    return {format_, from_mpq(mpq_class(x) / scale_)};
  }
  [[nodiscard]] mpz_class operand_limit() const {
    return mpz_class(1) << (32 * design_.operand_words - 1);
  }

  IntegerMatrix random_matrix(size_t rows, size_t columns, const mpz_class& limit) {
    IntegerMatrix x(rows, columns);
    for (mpz_class& entry : x.entries)
      entry = chance(10) ? mpz_class(chance(50) ? mpz_class(-limit) : limit - 1)
                         : numbers_.get_z_range(2 * limit) - limit;
    return x;
  }
  IntegerMatrix safe_matrix(size_t rows, size_t columns, size_t inner) {
    return random_matrix(rows, columns,
                         std::min<mpz_class>(sqrt(range_ / 2 / inner), operand_limit()));
  }

  const VerilatedEngine& built_ = verilated_engines().at(GetParam());
  Format format_ = Format::parse(built_.format);
  EngineDesign design_{detail::Access::system(format_), {0, built_.lanes, built_.terms}};
  mpz_class range_ = design_.machine.system->all()->range();
  mpz_class scale_ = design_.machine.system->fraction()->range();
  Pins pins_ = built_.make(static_cast<int>(GetParam()) + 1);
  rpu::VerilatedBus<Pins> bus_{pins_};
  std::mt19937 random_{1};
  gmp_randclass numbers_{gmp_randinit_mt};
  int ties_ = 0;
};

TEST_P(Engine, RaggedSizesUnderRandomStalls) {
  constexpr std::array stalls{0, 30, 90};
  for (size_t round = 0; round < 18 && !HasFailure(); ++round) {
    const size_t inner = round == 0 ? 1 : 1 + random_() % std::min<size_t>(design_.terms, 40);
    const size_t columns = 1 + random_() % std::min<size_t>(design_.most_columns(inner), 11);
    const size_t rows = 1 + random_() % 6;
    SCOPED_TRACE(testing::Message() << rows << 'x' << inner << 'x' << columns);
    const bool wild = round % 4 == 3;
    check(wild ? random_matrix(rows, inner, operand_limit()) : safe_matrix(rows, inner, inner),
          safe_matrix(inner, columns, inner), stalls[round % 3], stalls[round / 3 % 3]);
  }
}

TEST_P(Engine, AFullQueueLosesNothing) {
  const size_t columns = design_.lanes + 1;
  check(safe_matrix(design_.queue_words / design_.result_words / columns + 8, 1, 1),
        safe_matrix(1, columns, 1), 0, 98);
}

TEST_P(Engine, TiesAndBothEndsOfTheRange) {
  const mpz_class split = sqrt(range_);
  std::vector<mpz_class> sums;
  for (const mpz_class& centre :
       std::initializer_list<mpz_class>{0, scale_ / 2, -scale_ / 2, 3 * scale_ / 2, -3 * scale_ / 2,
                                        range_ / 2, -range_ / 2, range_, -2 * range_}) {
    for (const int step : {-1, 0, 1}) sums.emplace_back(centre + step);
  }
  IntegerMatrix a(sums.size(), 2);
  IntegerMatrix b(2, 1);
  b.entries = {split, 1};
  for (size_t i = 0; i < sums.size(); ++i) {
    a(i, 0) = sums[i] / split;
    a(i, 1) = sums[i] % split;
  }
  check(a, b, 10, 10);
  EXPECT_EQ(ties_ >= 4, scale_ % 2 == 0);
}

TEST_P(Engine, TheLargestSumsFillTheMemory) {
  IntegerMatrix a(2, design_.terms);
  IntegerMatrix b(design_.terms, design_.terms > 100 ? 1 : design_.most_columns(design_.terms));
  std::ranges::fill(b.entries, -operand_limit());
  for (size_t k = 0; k < a.columns; ++k) {
    a(0, k) = -operand_limit();
    a(1, k) = k % 2 == 0 ? mpz_class(operand_limit() - 1) : 1 - operand_limit();
  }
  check(a, b, 0, 0);
}

TEST_P(Engine, FaultsAreRefusedAndLeaveItUsable) {
  EXPECT_EQ(read("version"), engine_version);
  EXPECT_EQ(read("design"), design_.fingerprint);
  EXPECT_THROW(write("start", 0), std::runtime_error);  // while the reset runs through it
  for (const size_t side : {size_t{0}, most_job_side + 1})
    EXPECT_THROW(write("rows", side), std::runtime_error);
  write("rows", most_job_side);
  EXPECT_THROW(write("inner", design_.terms + 1), std::runtime_error);
  EXPECT_THROW(write("clocks", 1), std::runtime_error);
  EXPECT_THROW(read("stop"), std::runtime_error);

  for (const size_t clocks : {size_t{5}, design_.latency, 2 * design_.latency}) {
    run(safe_matrix(60, 2, 2), safe_matrix(2, 2, 2), 0, 50, clocks);
    EXPECT_THROW(write("columns", 1), std::runtime_error);
    EXPECT_THROW(write("start", 0), std::runtime_error);
    write("stop", 0);
    EXPECT_EQ(final_status(), status_bit("done"));
    check(safe_matrix(2, 2, 2), safe_matrix(2, 3, 2), 0, 0);
  }
  if (design_.terms > 100) return;
  start(1, design_.terms, design_.most_columns(design_.terms) + 1);
  pins_.s_axis_tvalid = 1;
  EXPECT_EQ(final_status(), status_bit("done") | status_bit("too_large"));
  pins_.s_axis_tvalid = 0;
  write("status", 0);
  EXPECT_EQ(pins_.irq, 0U);
  check(safe_matrix(2, 2, 2), safe_matrix(2, 3, 2), 0, 0);
}

INSTANTIATE_TEST_SUITE_P(Verilated, Engine, testing::Range<size_t>(0, 4));

}  // namespace
}  // namespace sunzi::test
