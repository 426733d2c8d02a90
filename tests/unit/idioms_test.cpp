// What C++ code expects of a number: containers, streams, fmt and Eigen.
#include <Eigen/Dense>
#include <iomanip>
#include <numeric>
#include <set>
#include <sstream>
#include <unordered_set>

#include "oracle.hpp"
#include "sunzi/eigen.hpp"
#include "sunzi/fmt.hpp"

namespace sunzi::test {
namespace {

static_assert(std::regular<Fixed> && std::totally_ordered<Fixed> && std::totally_ordered<Integer>);
static_assert(!std::convertible_to<double, Fixed> && !std::convertible_to<Fixed, Integer>);
static_assert(std::is_nothrow_move_constructible_v<Fixed> &&
              std::is_nothrow_move_constructible_v<Array<Fixed>>);
static_assert(!std::is_assignable_v<decltype(std::declval<Matrix>()(0, 0)), Fixed>);

Format format() { return Format::bits(16, 128); }

TEST(Idioms, OperatorsAndBuiltInIntegers) {
  Fixed x(format(), "7.5");
  EXPECT_TRUE(x > 7 && 8U >= x && x != 7L && -x < Integer(format(), -7));
  EXPECT_EQ(++x, Fixed(format(), "8.5"));
  EXPECT_EQ(x--, Fixed(format(), "8.5"));
  EXPECT_EQ((x % 2).to_string(), "1.5");
  EXPECT_EQ((x /= 3).to_string(), "2.5");
  EXPECT_EQ(pow(x, -1).to_string(), "0.4");
  EXPECT_EQ(Integer(format(), -7) / 2, -3);
  EXPECT_EQ(floor_div(Integer(format(), -7), 2).remainder, 1);
  EXPECT_EQ(trunc_div(-7, x).quotient, -2);
  EXPECT_LT(Fixed(Format::parse("4,3,5/1"), 7), ~std::uint64_t{0});
  EXPECT_EQ(convert(Matrix::identity(format(), 2) / 3, Format::parse("rez9"))(1, 1).to_string(),
            "1/3");
}

TEST(Idioms, ValuesWithNoFormatStayWhole) {
  EXPECT_EQ(Integer(7) / 2, 3);
  EXPECT_EQ(sqrt(Fixed(9)) / abs(Fixed(-3)), 1);
  EXPECT_EQ(powmod(Integer(2), 10, 1000), 24);
  EXPECT_EQ(convert(Fixed(1), format()) / 2, Fixed(format(), "0.5"));
  EXPECT_THROW(Fixed(1) / 2, std::invalid_argument);
  EXPECT_THROW(Fixed(1) / 0, std::domain_error);
}

TEST(Idioms, ContainersAndAlgorithms) {
  const std::vector<Fixed> values{{format(), "1/3"}, {format(), -2}, {format(), "2/6"}, -2};
  EXPECT_EQ(std::unordered_set(values.begin(), values.end()).size(), 2);
  EXPECT_EQ(*std::set(values.begin(), values.end()).begin(), -2);
  EXPECT_EQ(std::accumulate(values.begin(), values.end(), Fixed()).to_string(), "-10/3");
  EXPECT_NE(std::hash<Integer>()(Integer(format(), 1)),
            std::hash<Integer>()(Integer(format(), -1)));
  using std::max;
  EXPECT_EQ(max(values[0], values[1]), values[0]);
}

TEST(Idioms, Streams) {
  Fixed x(format(), "-2/3");
  std::ostringstream out;
  out << x << ' ' << std::setw(7) << std::setprecision(2) << x << ' ' << std::fixed << x * 1500
      << ' ' << Integer(format(), 123456789);
  EXPECT_EQ(out.str(), "-0.666667   -0.67 -1000.00 123456789");
  std::istringstream in("7/15 oops");
  EXPECT_TRUE(in >> x);
  EXPECT_FALSE(in >> x);
  EXPECT_EQ(x.to_string(), "7/15");
}

TEST(Idioms, Fmt) {
  const Fixed x(format(), "-2/3");
  EXPECT_EQ(
      fmt::format("{:.3}|{:8.2f}|{:*<6}|{:4}", x, x, Fixed(format(), "0.1"), Integer(format(), 42)),
      "-0.667|   -0.67|0.1***|  42");
  EXPECT_EQ(fmt::format("{}", Fixed(format(), "1.234567e-20")), "1.234567e-20");
  EXPECT_EQ(Fixed(format(), fmt::format("{}", x)), x);
  EXPECT_THROW((void)fmt::format(fmt::runtime("{:x}"), x), fmt::format_error);
}

TEST(Idioms, EigenScalar) {
  using Dense = Eigen::Matrix<Fixed, Eigen::Dynamic, Eigen::Dynamic>;
  Dense hilbert(3, 3);
  for (int e = 0; e < 9; ++e) hilbert(e / 3, e % 3) = Fixed(format(), 1) / (e / 3 + e % 3 + 1);
  const Dense identity = Dense::Identity(3, 3);
  const Fixed tolerance(format(), "1e-30");
  for (const Dense& inverse :
       {Dense(hilbert.partialPivLu().solve(identity)), Dense(hilbert.llt().solve(identity)),
        Dense(hilbert.householderQr().solve(identity))}) {
    EXPECT_LT(abs(inverse(1, 1) - 192), tolerance);
    EXPECT_LT((hilbert * inverse - identity).norm(), tolerance);
  }
  std::ostringstream out;
  out << hilbert.row(0) * 6;
  EXPECT_EQ(out.str(), "6 3 2");
}

}  // namespace
}  // namespace sunzi::test
