#include "oracle.hpp"

#include <cmath>
#include <cstdlib>

#include "kernels/kernels.hpp"

namespace sunzi::test {
namespace {

long centred_digit(const mpz_class& x, int m) {
  const auto r = static_cast<long>(mpz_fdiv_ui(x.get_mpz_t(), static_cast<unsigned long>(m)));
  return 2 * r >= m ? r - m : r;
}

}  // namespace

Model::Model(const std::string& spelling) : format(Format::parse(spelling)) {
  for (size_t i = 0; i < format.moduli().size(); ++i) {
    range *= format.moduli()[i];
    if (i < format.fraction_digits()) fraction = range;
  }
  lowest = -(range / 2);
  highest = lowest + range - 1;
}

Integers Model::all() const {
  Integers values;
  for (mpz_class x = lowest; x <= highest; ++x) values.push_back(x);
  return values;
}

Residues Model::encode(const Integers& values) const {
  Residues x(detail::Access::system(format), values.size(), static_cast<double>(bits_of(range)));
  for (size_t i = 0; i < format.moduli().size(); ++i) {
    for (size_t e = 0; e < values.size(); ++e) {
      planes(x).at(i, e) = static_cast<detail::Digit>(centred_digit(values[e], format.moduli()[i]));
    }
  }
  return x;
}

testing::AssertionResult Model::has(const Residues& x, const Integers& values) const {
  if (x.count() != values.size() || x.system()->all()->list() != format.moduli()) {
    return testing::AssertionFailure() << "another size or format";
  }
  for (size_t e = 0; e < values.size(); ++e) {
    const auto failure = [&] {
      return testing::AssertionFailure() << format.name().substr(0, 40) << ", entry " << e
                                         << ", expected " << values[e].get_str().substr(0, 80);
    };
    if (!holds(values[e])) return failure() << ", which is out of range";
    for (size_t i = 0; i < format.moduli().size(); ++i) {
      if (planes(x).at(i, e) != centred_digit(values[e], format.moduli()[i])) {
        return failure() << ": digit " << i << " differs";
      }
    }
    long exponent = 0;
    const double mantissa = std::abs(mpz_get_d_2exp(&exponent, values[e].get_mpz_t()));
    if (!(std::log2(mantissa) + static_cast<double>(exponent) <= x.bound())) {
      return failure() << ": above the bound " << x.bound();
    }
  }
  return testing::AssertionSuccess();
}

mpq_class ratio(const mpz_class& a, const mpz_class& b) {
  mpq_class q(a, b);
  q.canonicalize();
  return q;
}

mpz_class floor_of(const mpq_class& x) {
  mpz_class q;
  mpz_fdiv_q(q.get_mpz_t(), x.get_num_mpz_t(), x.get_den_mpz_t());
  return q;
}

mpz_class nearest(const mpq_class& x) {
  const mpz_class up = floor_of(x + mpq_class(1, 2));
  return x.get_den() == 2 && up % 2 != 0 ? up - 1 : up;
}

size_t bits_of(const mpz_class& x) { return mpz_sizeinbase(x.get_mpz_t(), 2); }

Integers plain_product(const Integers& a, const Integers& b, size_t rows, size_t inner,
                       size_t columns) {
  Integers c(rows * columns);
  for (size_t i = 0; i < rows; ++i) {
    for (size_t k = 0; k < inner; ++k) {
      for (size_t j = 0; j < columns; ++j) {
        mpz_addmul(c[i * columns + j].get_mpz_t(), a[i * inner + k].get_mpz_t(),
                   b[k * columns + j].get_mpz_t());
      }
    }
  }
  return c;
}

mpz_class Random::between(const mpz_class& lowest, const mpz_class& highest) {
  return lowest + state_.get_z_range(highest - lowest + 1);
}

mpz_class Random::integer(size_t bits) {
  if (bits == 0) return 0;
  if (below(3) == 0) bits = 1 + below(bits);
  mpz_class x = state_.get_z_bits(bits);
  if (below(4) == 0) x = (mpz_class(1) << bits) - (mpz_class(1) << below(bits + 1));
  return below(2) == 0 ? x : -x;
}

Integers Random::integers(size_t count, size_t bits) {
  Integers values(count);
  for (mpz_class& x : values) x = integer(bits);
  return values;
}

mpz_class Random::value(const Model& model) {
  switch (below(8)) {
    case 0:
      return model.lowest + below(2);
    case 1:
      return model.highest - below(2);
    case 2:
      return between(model.lowest, model.highest);
    default:
      return integer(below(bits_of(model.highest)));
  }
}

void on_every_path(const std::function<void()>& test) {
  const std::string_view before = detail::kernels().name;
  for (const detail::Kernels* path : detail::available_kernels()) {
    SCOPED_TRACE(path->name);
    detail::use_kernels(path->name);
    test();
  }
  detail::use_kernels(before);
}

size_t effort() {
  const char* const text = std::getenv("SUNZI_EFFORT");
  return text == nullptr ? 1 : std::stoul(text);
}

const std::vector<std::string>& tiny_formats() {
  static const std::vector<std::string> formats{"2,3/1",   "3,2/1",   "4,3,5/1",   "3,4,5/1",
                                                "3,5,7/1", "9,2,5/2", "2,3,5,7/3", "8,9"};
  return formats;
}

const std::vector<std::string>& large_formats() {
  static const std::vector<std::string> formats{"rez9",
                                                "natural:8/18",
                                                "powers:9/40",
                                                "bits:64.256",
                                                "bits:64.4096",
                                                "natural:14/900",
                                                "32768,32767,32765,32761,32749,32719,32717,32713/3",
                                                "32767,32765,32761,3571,32768,32719,32717/3"};
  return formats;
}

}  // namespace sunzi::test
