// Each method of multiplying digit planes against the definition.
#include "matrix/plane_product.hpp"

#include <random>

#include "matrix/product.hpp"
#include "oracle.hpp"

namespace sunzi::test {
namespace {

using detail::Digit;
using detail::Shape;

/// One plane of A, B and C, with a vector of other digits after each.
struct PlaneCase {
  PlaneCase(int m, Shape sides, bool symmetric)
      : base({m}),
        shape(sides),
        a(sides.rows * sides.inner + 32),
        b(sides.inner * sides.columns + 32),
        expected(sides.rows * sides.columns + 32, 77) {
    std::mt19937 random(static_cast<unsigned>(m));
    for (auto* const digits : {&a, &b}) {
      for (Digit& x : *digits)
        x = detail::centred(random() % 2 == 0 ? m / 2 + static_cast<long>(random() % 2)
                                              : static_cast<long>(random()),
                            m);
    }
    for (size_t e = 0; symmetric && e < shape.inner * shape.columns; ++e)
      b[e] = a[e % shape.columns * shape.inner + e / shape.columns];
    for (size_t e = 0; e < shape.rows * shape.columns; ++e) {
      const Digit* const row = &a[e / shape.columns * shape.inner];
      const Digit* const column = &b[e % shape.columns];
      long sum = 0;
      for (size_t k = 0; k < shape.inner; ++k) sum += long{row[k]} * column[k * shape.columns];
      expected[e] = detail::centred(sum, m);
    }
  }

  void check(const std::function<void(const detail::Product&)>& multiply) const {
    on_every_path([&] {
      std::vector<Digit> c(expected.size(), 77);
      multiply(plane_of(base, 0, shape, a.data(), b.data(), c.data()));
      ASSERT_EQ(c, expected) << shape.rows << "x" << shape.inner << "x" << shape.columns;
    });
  }

  detail::Base base;
  Shape shape;
  std::vector<Digit> a, b, expected;
};

TEST(PlaneProduct, StrassenStepsWithEveryKindOfEdge) {
  for (const int m : {2, 16381, 32768}) {
    for (const Shape shape :
         {Shape{32, 32, 32}, {33, 35, 33}, {47, 37, 63}, {64, 140, 96}, {135, 70, 137}}) {
      PlaneCase(m, shape, false).check([](const auto& p) { plane_product(p, &p, 32); });
    }
  }
}

TEST(PlaneProduct, AroundTheTunedThresholds) {
  namespace tuning = detail::tuning;
  for (const Shape shape :
       {Shape{tuning::strassen_side + 1, tuning::strassen_side, tuning::strassen_side + 3},
        {9, tuning::spread_stride + 3, tuning::spread_columns},
        {70, 200, 3}}) {
    PlaneCase(16369, shape, false).check([](const auto& p) { plane_product(p); });
  }
}

TEST(PlaneProduct, SymmetricOnesAreToldByEveryDigit) {
  for (const size_t n : {1U, 63U, 64U, 101U, 515U}) {
    PlaneCase symmetric(32749, {n, 41, n}, true);
    symmetric.check([](const auto& p) {
      EXPECT_TRUE(is_symmetric_product(p));
      symmetric_product(p);
    });
    for (size_t e = 0; e<41 * n; e += n> 100 ? 41 * n - 1 : 7) {
      symmetric.b[e] ^= 1;
      EXPECT_FALSE(is_symmetric_product(plane_of(symmetric.base, 0, symmetric.shape,
                                                 symmetric.a.data(), symmetric.b.data(), nullptr)));
      symmetric.b[e] ^= 1;
    }
  }
}

}  // namespace
}  // namespace sunzi::test
