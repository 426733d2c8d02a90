// The errors of long product sums and of an iteration, for every contender on the same data.
#include <fmt/format.h>

#include <array>
#include <functional>

#include "format/modular.hpp"
#include "study/contenders.hpp"
#include "study/denominators.hpp"
#include "study/random.hpp"
#include "study/studies.hpp"
#include "sunzi/operators.hpp"
#include "support/progress.hpp"

namespace sunzi::study {
namespace {

using std::size_t;
using Values = std::vector<mpq_class>;

constexpr size_t trials = 32;

/// The lengths at which errors are taken: powers of four, and the last.
std::vector<size_t> lengths_to(size_t last) {
  std::vector<size_t> lengths;
  for (size_t length = 1; length < last; length *= 4) lengths.push_back(length);
  lengths.push_back(last);
  return lengths;
}

/// Σ data[2i]·data[2i + 1], at each length.
struct ProductSum {
  template <class Arithmetic>
  Values operator()(const Arithmetic& how, const Values& data,
                    const std::vector<size_t>& lengths) const {
    typename Arithmetic::Sum sum(how);
    Values results;
    for (size_t i = 0; results.size() < lengths.size(); ++i) {
      sum.add(how.stored(data[2 * i]), how.stored(data[2 * i + 1]));
      if (i + 1 == lengths[results.size()]) results.push_back(Arithmetic::value_of(sum.result()));
    }
    return results;
  }
};

/// x after (x, y) ← (cx − sy, sx + cy), at each number of steps. The data is c, s, x and y.
/// A rotation neither damps nor magnifies the errors before it.
struct Rotation {
  template <class Arithmetic>
  Values operator()(const Arithmetic& how, const Values& data,
                    const std::vector<size_t>& lengths) const {
    using Number = typename Arithmetic::Number;
    const Number c = how.stored(data[0]);
    const Number s = how.stored(data[1]);
    const Number minus_s = -s;
    std::array<Number, 2> point{how.stored(data[2]), how.stored(data[3])};
    const auto row = [&](const Number& first, const Number& second) {
      typename Arithmetic::Sum sum(how);
      sum.add(first, point[0]);
      sum.add(second, point[1]);
      return sum.result();
    };
    Values results;
    for (size_t step = 1; results.size() < lengths.size(); ++step) {
      point = {row(c, minus_s), row(s, c)};
      if (step == lengths[results.size()]) results.push_back(Arithmetic::value_of(point[0]));
    }
    return results;
  }
};

struct Experiment {
  std::string name;
  std::string title;
  std::function<Values(Random&)> draw;
  bool as_stored = false;  ///< the error is from the operands as each contender stores them
};

class Laboratory {
 public:
  Laboratory(const Format& format, size_t length, std::uint32_t seed)
      : contenders_(contenders_for(format)),
        lengths_(lengths_to(length)),
        reference_{InBinary::Kind::fixed, 2 * storage_bits(format) + 128, Rounding::once},
        name_(format.name().size() > 24 ? format.name().substr(0, 21) + "..." : format.name()),
        seed_(seed) {}

  template <class Work>
  void run(Report& report, const Experiment& experiment, const char* unit, const Work& work) const {
    const std::string title = fmt::format("{}, in {}", experiment.title, name_);
    Table table{experiment.name, title + ": correct bits after the point", {unit}};
    Plot plot{experiment.name,
              title,
              {unit, Axis::Scale::powers_of_two},
              {"correct bits after the point, −log₂ of the RMS error"}};
    for (const size_t length : lengths_) table.rows.push_back({std::to_string(length)});
    const std::vector<Values> squares = squared_errors(experiment, work);
    for (size_t c = 0; c < contenders_.size(); ++c) {
      table.header.push_back(contenders_[c].name);
      Series series{description_of(contenders_[c])};
      for (size_t i = 0; i < lengths_.size(); ++i) {
        const mpq_class mean = squares[c][i] / trials;
        const double bits = (detail::log2_of(mean.get_den()) - detail::log2_of(mean.get_num())) / 2;
        // Below the reference's own error, a result is exact for all that can be told.
        const bool exact = bits > static_cast<double>(reference_.bits - 32);
        table.rows[i].push_back(exact ? "exact" : decimal(bits, 1));
        if (!exact) series.points.push_back({static_cast<double>(lengths_[i]), bits});
      }
      if (series.points.size() < lengths_.size())
        series.label += series.points.empty() ? ": exact" : ": partly exact";
      if (!contenders_[c].same_storage) plot.series.push_back(series);
    }
    report.tables.push_back(table);
    report.plots.push_back(plot);
  }

  [[nodiscard]] Table legend() const {
    Table table{"contenders",
                fmt::format("The contenders; errors are root mean squares of {} trials", trials),
                {"name", "arithmetic", "matches the residues in"}};
    for (const Contender& each : contenders_) {
      const bool binary = std::holds_alternative<InBinary>(each.arithmetic);
      table.rows.push_back({each.name, description_of(each),
                            each.same_storage ? "storage"
                            : binary          ? "resolution"
                                              : ""});
    }
    return table;
  }

 private:
  /// By contender and length, summed over the trials.
  template <class Work>
  [[nodiscard]] std::vector<Values> squared_errors(const Experiment& experiment,
                                                   const Work& work) const {
    Random random(seed_);
    std::vector<Values> squares(contenders_.size(), Values(lengths_.size()));
    for (size_t trial = 0; trial < trials; ++trial) {
      detail::report_progress(experiment.name, static_cast<double>(trial) / trials);
      Values data = experiment.draw(random);
      const Values truth = work(reference_, data, lengths_);
      for (size_t c = 0; c < contenders_.size(); ++c) {
        const auto measure = [&](const auto& how) {
          const Values found = work(how, data, lengths_);
          const Values wanted =
              experiment.as_stored ? work(reference_, stored_by(how, data), lengths_) : truth;
          for (size_t i = 0; i < found.size(); ++i)
            squares[c][i] += (found[i] - wanted[i]) * (found[i] - wanted[i]);
        };
        std::visit(measure, contenders_[c].arithmetic);
      }
    }
    return squares;
  }

  template <class Arithmetic>
  static Values stored_by(const Arithmetic& how, Values data) {
    for (mpq_class& x : data) x = Arithmetic::value_of(how.stored(x));
    return data;
  }

  std::vector<Contender> contenders_;
  std::vector<size_t> lengths_;
  InBinary reference_;
  std::string name_;
  std::uint32_t seed_;
};

}  // namespace

Report accuracy(const Format& format, size_t length, std::uint32_t seed) {
  if (format.fraction_digits() == 0) {
    throw std::invalid_argument(fmt::format(
        "{:.80} has no fractional digits; give their number after a slash, as in natural:8/18",
        format.name()));
  }
  // A real number is finer than any contender.
  const mpz_class fine = mpz_class(1) << static_cast<mp_bitcnt_t>(storage_bits(format) + 32);
  const auto real = [&](Random& random) { return random.fraction(fine); };
  const auto ratio = [](Random& random) { return random.fraction(random.below(20) + 1); };
  const auto sample = [](Random& random) { return random.fraction(1 << 15); };
  const auto terms = [&](auto draw) {
    return [draw, length](Random& random) {
      Values data(2 * length);
      for (mpq_class& x : data) x = draw(random);
      return data;
    };
  };
  // t is the tangent of half the angle.
  const auto turn = [&](const mpq_class& t, Random& random) {
    return Values{(1 - t * t) / (1 + t * t), 2 * t / (1 + t * t), real(random), real(random)};
  };

  Report report;
  add_denominators(report, format);
  const Laboratory laboratory(format, length, seed);
  report.tables.push_back(laboratory.legend());
  for (const Experiment& experiment :
       {Experiment{"sum-rounding", "Product sums of operands as stored", terms(real), true},
        Experiment{"sum-reals", "Product sums of real numbers", terms(real)},
        Experiment{"sum-ratios", "Product sums of ratios with denominators to 20", terms(ratio)},
        Experiment{"sum-samples", "Product sums of 16-bit binary samples", terms(sample)}}) {
    laboratory.run(report, experiment, "terms", ProductSum());
  }
  for (const Experiment& experiment :
       {Experiment{"rotation-reals", "A repeated rotation by a random angle",
                   [&](Random& random) { return turn(real(random), random); }},
        Experiment{"rotation-ratios", "A repeated rotation with cosine 3/5 and sine 4/5",
                   [&](Random& random) { return turn(mpq_class(1, 2), random); }}}) {
    laboratory.run(report, experiment, "steps", Rotation());
  }
  return report;
}

}  // namespace sunzi::study
