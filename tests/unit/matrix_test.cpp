// Matrices in residues.
#include <gmock/gmock.h>

#include <thread>

#include "convert/integers.hpp"
#include "matrix/product.hpp"
#include "oracle.hpp"

namespace sunzi::test {
namespace {

namespace tuning = detail::tuning;
using detail::Shape;

Matrix matrix_of(const Model& model, const Integers& units, size_t rows, size_t columns) {
  return {model.make<Array<Fixed>>(units), rows, columns};
}

Integers rounded_product(const Model& model, const Integers& a, const Integers& b, Shape shape) {
  Integers c = plain_product(a, b, shape.rows, shape.inner, shape.columns);
  for (mpz_class& x : c) x = nearest(ratio(x, model.fraction));
  return c;
}

void check_product(const Model& model, Shape shape, Random& random) {
  SCOPED_TRACE(testing::Message() << shape.rows << "x" << shape.inner << "x" << shape.columns);
  const size_t bits = (bits_of(model.range) - 3 - bits_of(shape.inner)) / 2;
  const Integers a = random.integers(shape.rows * shape.inner, bits);
  const Integers b = random.integers(shape.inner * shape.columns, bits);
  const Integers expected = rounded_product(model, a, b, shape);
  const Matrix left = matrix_of(model, a, shape.rows, shape.inner);
  const Matrix right = matrix_of(model, b, shape.inner, shape.columns);
  on_every_path([&] {
    const Matrix c = left * right;
    ASSERT_EQ(c.rows(), shape.rows);
    ASSERT_EQ(c.columns(), shape.columns);
    ASSERT_TRUE(model.has(c.entries(), expected));
  });
}

TEST(Matrix, EverySmallShapeWithEmptyOnes) {
  Random random(1);
  for (size_t i = 0; i < 125; ++i) check_product(Model("rez9"), {i % 5, i / 5 % 5, i / 25}, random);
}

TEST(Matrix, ShapesAroundEveryBlockingThreshold) {
  const Model model("bits:8.30");
  Random random(2);
  for (size_t step = 0; step < 3; ++step) {
    check_product(model, {tuning::product_rows - 1 + step, 5, 33}, random);
    check_product(model, {9, tuning::product_inner - 1 + step, 17}, random);
    check_product(model, {3, 2 * tuning::product_inner - 1 + step, 31 + step}, random);
    check_product(model, {11, 300, tuning::thin_columns - 1 + step}, random);
    check_product(model, {7, 2 * tuning::thin_inner - 1 + step, 2}, random);
    check_product(model, {1, tuning::thin_inner - 1 + step, 1}, random);
  }
}

TEST(Matrix, LargeFormats) {
  Random random(3);
  for (const std::string& name : large_formats()) {
    const Model model(name);
    check_product(model, model.format.moduli().size() > 200 ? Shape{3, 35, 5} : Shape{19, 67, 35},
                  random);
  }
}

TEST(Matrix, WorstDigitsOverAnInnerDimensionOf100000) {
  constexpr size_t inner = 100'000;
  const auto base = detail::Base::of({16384, 32767, 16381, 32749, 11587, 8191, 3, 509});
  for (const size_t columns : {1U, 9U}) {  // dots, and the tile
    for (const bool same_sign : {true, false}) {
      const size_t stride = detail::array_stride(inner * columns);
      std::vector<detail::Digit> a(base->size() * stride + detail::max_lanes);
      std::vector<detail::Digit> b = a;
      std::vector<detail::Digit> c = a;
      for (size_t i = 0; i < base->size(); ++i) {
        const int m = base->list()[i];
        std::fill_n(&a[i * stride], stride, -(m / 2));
        std::fill_n(&b[i * stride], stride, same_sign ? -(m / 2) : (m - 1) / 2);
      }
      on_every_path([&] {
        plane_products(*base, {columns, inner, columns}, {a.data(), stride, inner * columns},
                       {b.data(), stride, inner * columns}, {c.data(), stride, columns * columns});
        for (size_t i = 0; i < base->size(); ++i) {
          const long sum = long{a[i * stride]} * b[i * stride] * long{inner};
          for (size_t e = 0; e < columns * columns; ++e)
            ASSERT_EQ((sum - c[i * stride + e]) % base->list()[i], 0);
        }
      });
    }
  }
}

TEST(Matrix, NarrowOperandsTakeFewerPlanes) {
  Random random(6);
  for (const char* name : {"bits:16.128", "bits:400.0", "natural:8/18"}) {
    const Model model(name);
    const Shape shape{33, 70, 35};
    for (const size_t bits : {1U, 50U, 100U, 122U}) {
      // The largest sums that the bound allows are in the first row.
      Integers a = random.integers(shape.rows * shape.inner, bits);
      Integers b = random.integers(shape.inner * shape.columns, bits);
      for (size_t k = 0; k < shape.inner; ++k)
        a[k] = b[k * shape.columns] = (mpz_class(1) << bits) - 1;
      const auto measured = [&](const Integers& units) {
        return detail::forward_integers(detail::Access::system(model.format), units);
      };
      EXPECT_TRUE(model.has(detail::rounded_product(measured(a), measured(b), shape),
                            rounded_product(model, a, b, shape)))
          << name << " " << bits;
    }
  }
}

TEST(Matrix, ATransposeTimesItself) {
  const Model model("bits:8.30");
  Random random(7);
  const size_t n = tuning::symmetric_side + 5;
  const Integers units = random.integers(n * n, 28);
  Integers flipped(n * n);
  for (size_t e = 0; e < n * n; ++e) flipped[e] = units[e % n * n + e / n];
  const Matrix a = matrix_of(model, units, n, n);
  EXPECT_TRUE(
      model.has((transpose(a) * a).entries(), rounded_product(model, flipped, units, {n, n, n})));
}

TEST(Matrix, ThreadCountsGiveTheSameBits) {
  const Model model("bits:16.128");
  Random random(4);
  const Shape shape{300, 40, 70};
  const Integers a = random.integers(shape.rows * shape.inner, 130);
  const Integers b = random.integers(shape.inner * shape.columns, 130);
  const Integers expected = rounded_product(model, a, b, shape);
  for (const unsigned threads : {1U, 2U, 3U, 8U, 0U}) {
    set_threads(threads);
    const Matrix c = matrix_of(model, a, shape.rows, shape.inner) *
                     matrix_of(model, b, shape.inner, shape.columns);
    EXPECT_TRUE(model.has(c.entries(), expected));
    EXPECT_EQ(Matrix(model.format, c.to_rational()), c);
  }
}

TEST(Matrix, OneOperandServesManyThreads) {
  const Model model("bits:17.300");  // used nowhere else, so its tables are made in the race
  Random random(5);
  const Integers a = random.integers(100, 300);
  const Matrix shared = matrix_of(model, a, 10, 10);
  const Integers expected = rounded_product(model, a, a, {10, 10, 10});
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] { EXPECT_TRUE(model.has((shared * shared).entries(), expected)); });
  }
}

TEST(Matrix, OverflowIsExactWhateverCancels) {
  const Model model("rez9");
  const mpz_class big = model.highest;
  const Matrix row = matrix_of(model, {big, big, 1}, 1, 3);
  const auto times = [&](const Integers& column) {
    return (row * matrix_of(model, column, 3, 1)).entries();
  };
  EXPECT_TRUE(model.has(times({big, -big, model.fraction * 5}), {5}));
  EXPECT_TRUE(model.has(times({big, 1 - big, 0}), {nearest(ratio(big, model.fraction))}));
  EXPECT_THROW(times({big, 1 - big, 1}), Overflow);
  EXPECT_THROW(times({1, 1, 2}), Overflow);  // exactly M, which has the digits of 0
}

TEST(Matrix, ProductSumsRoundOnce) {
  const Format format = Format::parse("4,25,7,9,11,13/2");
  const Array<Fixed> small(format, {"0.07", "0.07", "0.07", "0.07"});
  EXPECT_EQ((small * small)[0], 0);
  EXPECT_EQ(dot(small, small).to_string(), "0.02");
  EXPECT_EQ(dot(small, Array<Integer>(format, {1, 2, 3, 4})).to_string(), "0.7");
  EXPECT_EQ(dot(Array<Fixed>(format, 0), Array<Fixed>(format, 0)), 0);
}

TEST(Matrix, TheRestOfItsInterface) {
  const Format format = Format::bits(16, 128);
  Matrix a(format, {{1, "1/2", 3}, {"-0.25", 5, 6}});
  const Array<Fixed> ones(format, {1, 1, 1});
  EXPECT_EQ(a * ones, Array<Fixed>(format, {"4.5", "10.75"}));
  EXPECT_EQ(ones * transpose(a), a * ones);
  EXPECT_EQ(Matrix::identity(format, 2) * a, a);
  EXPECT_EQ(a + a - 3 * a, -a);
  EXPECT_EQ((a * Fixed(format, "1/3"))(0, 1).to_string(), "1/6");
  a.set(1, 2, Fixed(format, "1/7"));
  EXPECT_EQ(a.to_rational(), (RationalMatrix{{1, "0.5", 3}, {"-1/4", 5, "1/7"}}));
  EXPECT_THROW((void)a(0, 3), std::out_of_range);
  EXPECT_THROW(a.set(0, 0, Fixed(Format::parse("rez9"), 1)), std::invalid_argument);
  EXPECT_THROW(a + transpose(a), std::invalid_argument);
  EXPECT_THAT([&] { a *= a; },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("2x3 by 2x3")));
  EXPECT_THROW(Matrix(format, 1U << 31U, 1U << 31U), std::length_error);
  EXPECT_THROW(Matrix(format, 1'000'000, 1'000'000), std::length_error);
}

}  // namespace
}  // namespace sunzi::test
