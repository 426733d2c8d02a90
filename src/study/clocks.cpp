// Tables 1 and 4 of the paper: the simulator's clocks beside a model of digit-serial binary.
#include <fmt/format.h>

#include <cmath>
#include <map>
#include <tuple>

#include "format/modular.hpp"
#include "study/operations.hpp"
#include "study/products.hpp"
#include "study/studies.hpp"
#include "support/progress.hpp"

namespace sunzi::study {
namespace {

using std::size_t;

constexpr size_t tabled_size =
    16;  // of the matrices at every width, and the last that may pull ahead
constexpr size_t swept_width = 9;  // the Rez-9's, at which more sizes are measured
constexpr size_t iterations = 16;  // of an iterated product, at every width

double cube(size_t size) { return std::pow(static_cast<double>(size), 3); }
double strassen_multiplies(size_t size) {
  return std::pow(7, std::log2(static_cast<double>(size)));
}

/// Each includes those before it.
enum class Counted { product, converted, waits };

/// Measures each product once.
class Products {
 public:
  explicit Products(Rig& rig) : rig_(&rig) {}

  const ProductClocks& operator()(Method method, size_t size, size_t steps = 1) {
    const std::tuple key(method, size, steps);
    if (!known_.contains(key)) known_.emplace(key, product_clocks(*rig_, method, size, steps));
    return known_.at(key);
  }

  /// The least size that takes fewer clocks than multiplies(size) binary multiplies of `each`
  /// for every step.
  std::string first_ahead(Method method, Counted counted, double (*multiplies)(size_t), double each,
                          size_t steps = 1) {
    for (size_t size = 1; size <= tabled_size; ++size) {
      const ProductClocks& found = (*this)(method, size, steps);
      const double clocks = counted == Counted::product     ? found.product
                            : counted == Counted::converted ? found.converted()
                                                            : found.total();
      if (clocks < static_cast<double>(steps) * multiplies(size) * each)
        return std::to_string(size);
    }
    return fmt::format(">{}", tabled_size);
  }

 private:
  Rig* rig_;
  std::map<std::tuple<Method, size_t, size_t>, ProductClocks> known_;
};

/// A table that has a column for each digit width.
class Widths {
 public:
  explicit Widths(Table table) : table_(std::move(table)) {}

  void start(size_t q) {
    table_.header.push_back(fmt::format("Q={}", q));
    next_ = 0;
  }
  /// The next row's cell. Every width gives the same rows.
  void put(const Cells& labels, const std::string& cell) {
    if (next_ == table_.rows.size()) table_.rows.push_back(labels);
    table_.rows[next_++].push_back(cell);
  }
  void measured(const char* operation, const char* how, double count) {
    put({operation, "residues, measured", how}, decimal(count));
  }
  void modelled(const char* operation, const char* how, double count) {
    put({operation, "binary, model", how}, decimal(count));
  }

  [[nodiscard]] const Table& table() const { return table_; }

 private:
  Table table_;
  size_t next_ = 0;
};

/// The paper gives a multiply 2n/Q clocks. The other rows are its orders with a constant of 1.
void put_operations(Widths& t, const Rig& rig, const Operations& found) {
  const double digits = rig.figures.binary_digits();
  t.measured("add", "add", found.add);
  t.modelled("add", "schoolbook, n/Q", digits);
  t.modelled("add", "look-ahead, (n/Q)/log2(n/Q)", digits / std::log2(digits));
  t.measured("subtract", "sub", found.subtract);
  t.modelled("subtract", "look-ahead, (n/Q)/log2(n/Q)", digits / std::log2(digits));
  t.measured("integer multiply", "mul", found.multiply);
  t.modelled("integer multiply", "shift, 2n/Q", rig.model_multiply());
  t.modelled("integer multiply", "Karatsuba, (n/Q)^1.585", std::pow(digits, 1.585));
  t.measured("integer divide", "idiv, n bits by n/2", found.divide.usual);
  t.measured("integer divide", "idiv, worst found", found.divide.worst);
  t.modelled("integer divide", "shift, n", rig.figures.n);
  t.modelled("integer divide", "Newton, n/Q", digits);
  t.measured("fraction multiply", "fmul", found.multiply_fractions);
  t.modelled("fraction multiply", "2n/Q", rig.model_multiply());
  t.modelled("fraction multiply", "same word, 2w/Q", rig.word_multiply());
  t.measured("fraction divide", "fdiv", found.divide_fractions.usual);
  t.measured("fraction divide", "fdiv, worst found", found.divide_fractions.worst);
  t.modelled("fraction divide", "Newton, (2n/Q) log2(n)",
             rig.model_multiply() * std::log2(rig.figures.n));
  t.measured("compare", "cmp", found.compare);
  t.modelled("compare", "constant", 1);
  t.measured("integer to residues", "ini", found.integer_in);
  t.measured("fraction to residues", "inf", found.fraction_in);
  t.measured("integer to binary", "outi", found.integer_out);
  t.measured("fraction to binary", "outf", found.fraction_out);
}

struct Variant {
  const char* name;
  Method method;
};
constexpr Variant each_variant{"normalise each", Method::each};
constexpr Variant delayed_variant{"delayed", Method::delayed};
constexpr Variant strassen_variant{"Strassen, delayed", Method::strassen};

/// Calls take(label, measured, clocks) for every way to multiply matrices of that size.
template <class Take>
void for_products(const Rig& rig, Products& products, size_t size, const Take& take) {
  for (const Variant& variant : {each_variant, delayed_variant, strassen_variant}) {
    take(variant.name, true, products(variant.method, size).product);
    take(fmt::format("{}, converted", variant.name), true,
         products(variant.method, size).converted());
  }
  take("delayed, converted, with waits", true, products(Method::delayed, size).total());
  take("standard, M^3 2n/Q", false, cube(size) * rig.model_multiply());
  take("Strassen, M^2.807 2n/Q", false, strassen_multiplies(size) * rig.model_multiply());
}

void put_crossings(Widths& t, const Rig& rig, Products& products) {
  for (const auto& level : {std::pair(Counted::product, "no"), std::pair(Counted::converted, "yes"),
                            std::pair(Counted::waits, "yes, with waits")}) {
    const auto put = [&](const Variant& variant, const char* model, double (*multiplies)(size_t),
                         double each) {
      t.put({variant.name, level.second, model},
            products.first_ahead(variant.method, level.first, multiplies, each));
    };
    put(each_variant, "standard, M^3 2n/Q", cube, rig.model_multiply());
    put(delayed_variant, "standard, M^3 2n/Q", cube, rig.model_multiply());
    put(delayed_variant, "Strassen, M^2.807 2n/Q", strassen_multiplies, rig.model_multiply());
    put(delayed_variant, "same word, M^3 2w/Q", cube, rig.word_multiply());
  }
}

/// B ← A·B, converted only at the start and the end.
void put_iterated(Widths& t, const Rig& rig, Products& products) {
  const ProductClocks& found = products(Method::delayed, tabled_size, iterations);
  const std::string matrix = fmt::format("{0} x {0}", tabled_size);
  t.put({matrix + ", clocks"}, decimal(found.total()));
  t.put({matrix + ", conversion and waits, %"}, decimal(100 * (1 - found.product / found.total())));
  for (const auto& [model, each] :
       {std::pair("standard", rig.model_multiply()), std::pair("same word", rig.word_multiply())}) {
    t.put({fmt::format("{}, times faster than the {} model", matrix, model)},
          decimal(iterations * cube(tabled_size) * each / found.total(), 1));
    t.put({fmt::format("least M ahead of the {} model", model)},
          products.first_ahead(Method::delayed, Counted::waits, cube, each, iterations));
  }
}

/// The binary word has only the w = log₂ F bits of a fraction.
void put_fraction_only(Widths& t, Rig& rig) {
  const double bits = detail::log2_of(rig.scale);
  const double model = 2 * bits / rig.figures.q;
  const auto digits = static_cast<double>(rig.format.fraction_digits());
  const double clocks = multiply_clocks(rig);
  t.put({"format"}, rig.format.name());
  t.put({"w"}, decimal(bits));
  t.put({"fmul clocks"}, decimal(clocks));
  t.put({"fmul clocks for each fractional digit"}, decimal(clocks / digits, 2));
  t.put({"model: multiply, 2w/Q"}, decimal(model));
  Products products(rig);
  t.put({"least M ahead, delayed"},
        products.first_ahead(Method::delayed, Counted::product, cube, model));
  t.put({"least M ahead, converted, with waits"},
        products.first_ahead(Method::delayed, Counted::waits, cube, model));
}

void add_sweep(Report& report, const Rig& rig, Products& products) {
  Table table{"matrix-sizes",
              fmt::format("Clocks of an M x M product in {}", rig.format.name()),
              {"method", "source"}};
  Plot plot{"matrix-sizes",
            fmt::format("An M × M product in {}, {:.0f} bits", rig.format.name(), rig.figures.n),
            {"matrix size M", Axis::Scale::powers_of_two},
            {"clocks for each of the M³ terms", Axis::Scale::powers_of_two}};
  for (size_t size = 2; size <= 32; size *= 2) {
    table.header.push_back(fmt::format("M={}", size));
    size_t row = 0;
    for_products(rig, products, size, [&](const std::string& label, bool measured, double count) {
      if (row == table.rows.size()) {
        table.rows.push_back({label, measured ? "residues, measured" : "binary, model"});
        plot.series.push_back({(measured ? "measured: " : "binary model: ") + label, !measured});
      }
      table.rows[row].push_back(decimal(count));
      plot.series[row++].points.push_back({static_cast<double>(size), count / cube(size)});
    });
  }
  report.tables.push_back(table);
  report.plots.push_back(plot);
}

void plot_operations(Plot& plot, const Rig& rig, const Operations& found) {
  size_t next = 0;
  const auto put = [&](const char* label, bool model, double count) {
    if (next == plot.series.size()) plot.series.push_back({label, model});
    plot.series[next++].points.push_back({rig.figures.n, count});
  };
  put("measured: add, integer multiply", false, found.multiply);
  put("measured: fraction multiply", false, found.multiply_fractions);
  put("measured: fraction divide, worst found", false, found.divide_fractions.worst);
  put("measured: integer divide, worst found", false, found.divide.worst);
  put("binary model: multiply, 2n/Q", true, rig.model_multiply());
  put("binary model: integer divide, n", true, rig.figures.n);
}

}  // namespace

Report clocks(size_t widest, std::uint32_t seed) {
  Table formats{"formats",
                "The formats: n = log2(range), and w is the bits of a rounded product",
                {"Q", "format", "p", "n", "w"}};
  Widths operations(
      {"operations", "Clocks for the rows of Tables 1 and 4", {"operation", "source", "method"}});
  Table division{"division",
                 "Division, measured on the worst operands found",
                 {"Q", "idiv clocks", "idiv/(p log2(p))", "fdiv clocks", "fdiv/(p log2(p))",
                  "fdiv/fmul", "fdiv/usual"}};
  Widths iterated(
      {"iterated",
       fmt::format("{} steps of B = A B in residues, with conversion and the host's waits",
                   iterations),
       {"figure"}});
  Widths fraction_only(
      {"fraction-only", "Formats with room only for product sums of fractions", {"figure"}});
  Widths crossings({"crossings",
                    "The least matrix size M at which measured residues beat the binary model",
                    {"residues", "converted", "binary model"}});
  Plot plot{"operations",
            "Single operations in the natural systems, from Q = 6 up",
            {"range n, bits", Axis::Scale::powers_of_two},
            {"clocks", Axis::Scale::powers_of_ten}};
  const std::string matrix = fmt::format("{0} x {0} product", tabled_size);
  Report report;
  for (size_t q = narrowest_digit; q <= widest; ++q) {
    // Each width takes about five times as long as the one before.
    detail::report_progress(
        "simulating", std::pow(5.0, static_cast<double>(q) - static_cast<double>(widest) - 1));
    Rig rig(q, Split::even, seed);
    const Figures& x = rig.figures;
    formats.rows.push_back({decimal(x.q), rig.format.name(), decimal(x.p), decimal(x.n, 2),
                            decimal(rig.word_bits, 2)});

    const Operations found(rig);
    operations.start(q);
    put_operations(operations, rig, found);
    plot_operations(plot, rig, found);
    const double order = x.p * std::log2(x.p);
    const auto [usual, worst] = found.divide_fractions;
    division.rows.push_back({decimal(x.q), decimal(found.divide.worst),
                             decimal(found.divide.worst / order, 1), decimal(worst),
                             decimal(worst / order, 1), decimal(worst / found.multiply_fractions),
                             decimal(worst / usual, 1)});

    Products products(rig);
    for_products(rig, products, tabled_size,
                 [&](const std::string& label, bool measured, double count) {
                   (operations.*(measured ? &Widths::measured : &Widths::modelled))(
                       matrix.c_str(), label.c_str(), count);
                 });
    crossings.start(q);
    put_crossings(crossings, rig, products);
    if (q == std::min(widest, swept_width)) add_sweep(report, rig, products);
    iterated.start(q);
    put_iterated(iterated, rig, products);

    Rig fractions(q, Split::fraction_only, seed);
    fraction_only.start(q);
    put_fraction_only(fraction_only, fractions);
  }
  report.tables.insert(report.tables.begin(),
                       {formats, operations.table(), division, crossings.table(), iterated.table(),
                        fraction_only.table()});
  report.plots.push_back(plot);
  return report;
}

}  // namespace sunzi::study
