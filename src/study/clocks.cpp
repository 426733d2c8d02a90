// Tables 1 and 4 of the paper: the simulator's clocks beside a model of digit-serial binary.
#include <fmt/format.h>

#include <cmath>
#include <map>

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

double cube(size_t size) { return std::pow(static_cast<double>(size), 3); }
double strassen_multiplies(size_t size) {
  return std::pow(7, std::log2(static_cast<double>(size)));
}

/// Measures each product once.
class Products {
 public:
  explicit Products(Rig& rig) : rig_(&rig) {}

  const ProductClocks& operator()(Method method, size_t size) {
    const std::pair key(method, size);
    if (!known_.contains(key)) known_.emplace(key, product_clocks(*rig_, method, size));
    return known_.at(key);
  }

  /// The least size that takes fewer clocks than multiplies(size) binary multiplies of `each`.
  std::string first_ahead(Method method, bool converted, double (*multiplies)(size_t),
                          double each) {
    for (size_t size = 1; size <= tabled_size; ++size) {
      const ProductClocks& found = (*this)(method, size);
      if ((converted ? found.total() : found.product) < multiplies(size) * each)
        return std::to_string(size);
    }
    return fmt::format(">{}", tabled_size);
  }

 private:
  Rig* rig_;
  std::map<std::pair<Method, size_t>, ProductClocks> known_;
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
  t.measured("integer divide", "idiv, n bits by n/2", found.divide);
  t.modelled("integer divide", "shift, n", rig.figures.n);
  t.modelled("integer divide", "Newton, n/Q", digits);
  t.measured("fraction multiply", "fmul", found.multiply_fractions);
  t.modelled("fraction multiply", "2n/Q", rig.model_multiply());
  t.modelled("fraction multiply", "same word, 2w/Q", rig.word_multiply());
  t.measured("fraction divide", "fdiv", found.divide_fractions);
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
    take(fmt::format("{}, converted", variant.name), true, products(variant.method, size).total());
  }
  take("standard, M^3 2n/Q", false, cube(size) * rig.model_multiply());
  take("Strassen, M^2.807 2n/Q", false, strassen_multiplies(size) * rig.model_multiply());
}

void put_crossings(Widths& t, const Rig& rig, Products& products) {
  for (const bool converted : {false, true}) {
    const auto put = [&](const Variant& variant, const char* model, double (*multiplies)(size_t),
                         double each) {
      t.put({variant.name, converted ? "yes" : "no", model},
            products.first_ahead(variant.method, converted, multiplies, each));
    };
    put(each_variant, "standard, M^3 2n/Q", cube, rig.model_multiply());
    put(delayed_variant, "standard, M^3 2n/Q", cube, rig.model_multiply());
    put(delayed_variant, "Strassen, M^2.807 2n/Q", strassen_multiplies, rig.model_multiply());
    put(delayed_variant, "same word, M^3 2w/Q", cube, rig.word_multiply());
  }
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
  put("measured: fraction divide", false, found.divide_fractions);
  put("measured: integer divide", false, found.divide);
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
                 "Division, measured",
                 {"Q", "quotient bits", "idiv clocks", "idiv/(p quotient bits)", "fdiv clocks",
                  "fdiv/(p log2(p))"}};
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
    Rig rig(q, seed);
    const Figures& x = rig.figures;
    formats.rows.push_back({decimal(x.q), rig.format.name(), decimal(x.p), decimal(x.n, 2),
                            decimal(rig.word_bits, 2)});

    const Operations found(rig);
    operations.start(q);
    put_operations(operations, rig, found);
    plot_operations(plot, rig, found);
    division.rows.push_back({decimal(x.q), decimal(found.quotient_bits), decimal(found.divide),
                             decimal(found.divide / (x.p * found.quotient_bits), 2),
                             decimal(found.divide_fractions),
                             decimal(found.divide_fractions / (x.p * std::log2(x.p)), 2)});

    Products products(rig);
    for_products(rig, products, tabled_size,
                 [&](const std::string& label, bool measured, double count) {
                   (operations.*(measured ? &Widths::measured : &Widths::modelled))(
                       matrix.c_str(), label.c_str(), count);
                 });
    crossings.start(q);
    put_crossings(crossings, rig, products);
    if (q == std::min(widest, swept_width)) add_sweep(report, rig, products);
  }
  report.tables.insert(report.tables.begin(),
                       {formats, operations.table(), division, crossings.table()});
  report.plots.push_back(plot);
  return report;
}

}  // namespace sunzi::study
