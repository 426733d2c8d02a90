#include "apps/mandelbrot.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <complex>
#include <numeric>

#include "alu/blocks.hpp"
#include "alu/normalise.hpp"
#include "exact/exact_matrix.hpp"
#include "functions/tools.hpp"
#include "kernels/kernels.hpp"
#include "support/memory.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The centre and the view's sides are at most 2^view_bits, so each part of c and of a z that has
/// just escaped is below 2^orbit_bits.
constexpr int view_bits = 10;
constexpr int orbit_bits = view_bits + 1;
/// Bits kept below a pixel's size, for the roundings of an orbit.
constexpr double orbit_guard_bits = 64;

/// The coordinates of `count` pixels around `centre`, each rounded once.
Residues pixel_axis(const SystemPtr& system, const Exact& centre, const mpq_class& step,
                    size_t count) {
  const mpq_class first = to_mpq(centre) - step * (count - 1) / 2;
  return forward_integers(system, count, [&](size_t i, mpz_class& x) -> const mpz_class& {
    const mpq_class value = (first + step * i) * scale_of(system);
    return x = rounded_quotient(value.get_num(), value.get_den());
  });
}

/// What all orbits share.
struct Scene {
  Scene(const View& view, const SystemPtr& format, const mpq_class& step)
      : system(format),
        reals(pixel_axis(system, view.real, step, view.columns)),
        imaginaries(pixel_axis(system, view.imaginary, -step, view.rows)),
        weights(system->whole()->size()) {
    // With these weights the sum of fractions is X·2^shift/W, which stays within ±1/4.
    const Base& whole = *system->whole();
    const long shift =
        static_cast<long>(whole.bits() - system->fraction()->bits()) - orbit_bits - 2;
    kernels().multiply(whole.moduli(), whole.weights(),
                       whole.power_of_two(static_cast<size_t>(shift)), weights.planes());
    unit =
        mpq_class(mpq_class(whole.range(), scale_of(system)) >> static_cast<size_t>(shift)).get_d();
    doubt = 16 * unit * fraction_error(whole.size()) + 0x1p-45;
  }

  SystemPtr system;
  Residues reals;
  Residues imaginaries;
  Constant weights;
  double unit;   ///< the value of a sum of fractions of 1
  double doubt;  ///< bounds the error of an estimate of |z|² near 4
};

/// The orbits of a block of pixels. Those that have not escaped are kept at the front.
class Orbits {
 public:
  Orbits(const Scene& scene, size_t first, size_t count)
      : scene_(scene), system_(*scene.system), pixels_(count) {
    std::iota(pixels_.begin(), pixels_.end(), first);
    for (Residues* const array : {&x_, &y_, &real_, &imaginary_, &sum_, &difference_})
      *array = zeros(scene.system, std::max<size_t>(count, 2));
    const size_t columns = scene.reals.count();
    for (size_t i = 0; i < system_.digits(); ++i) {
      for (size_t e = 0; e < count; ++e) {
        live(real_).at(i, e) = planes(scene.reals).at(i, pixels_[e] % columns);
        live(imaginary_).at(i, e) = planes(scene.imaginaries).at(i, pixels_[e] / columns);
      }
    }
  }

  void run(std::uint32_t iterations, std::vector<Escape>& out) {
    std::vector<std::complex<double>> c;
    for (std::uint32_t n = 1; n <= iterations && !pixels_.empty(); ++n) {
      advance();
      estimate(x_, x_estimates_);
      estimate(y_, y_estimates_);
      for (size_t e = 0; n == 1 && e < pixels_.size(); ++e) c.push_back(z(e));
      for (size_t e = pixels_.size(); e-- > 0;) {
        const double excess = std::norm(z(e)) - 4;
        if (excess < -scene_.doubt || (excess <= scene_.doubt && !exactly_outside(e))) continue;
        out[pixels_[e]] = {n, smooth_count(n, z(e), c[e])};
        c[e] = c[pixels_.size() - 1];
        retire(e);
      }
    }
  }

 private:
  Planes live(Residues& array) const { return {array.data(), array.stride(), pixels_.size()}; }
  [[nodiscard]] std::complex<double> z(size_t e) const {
    return {x_estimates_[e] * scene_.unit, y_estimates_[e] * scene_.unit};
  }

  /// x ← (x + y)(x − y) + Re c and y ← 2xy + Im c: two products, each rounded once.
  void advance() {
    const Kernels& lanes = kernels();
    const Moduli moduli = system_.all()->moduli();
    const double bound = 2 * system_.fraction()->bits() + 3;
    lanes.add(moduli, live(x_), live(y_), live(sum_));
    lanes.subtract(moduli, live(x_), live(y_), live(difference_));
    lanes.add(moduli, live(y_), live(y_), live(y_));
    lanes.multiply(moduli, live(x_), live(y_), live(y_));
    lanes.multiply(moduli, live(sum_), live(difference_), live(x_));
    normalise(system_, live(x_), bound);
    normalise(system_, live(y_), bound);
    lanes.add(moduli, live(x_), live(real_), live(x_));
    lanes.add(moduli, live(y_), live(imaginary_), live(y_));
  }

  void estimate(Residues& array, std::vector<double>& rests) {
    const Moduli whole = system_.whole()->moduli();
    rests.resize(live(array).padded());
    kernels().multiply(whole, live(array).from(system_.fraction_digits()), scene_.weights,
                       live(sum_));
    kernels().sum_fractions(whole, live(sum_), difference_.data(), rests.data());
  }

  [[nodiscard]] bool exactly_outside(size_t e) const {
    Residues x = take(x_, e, 1);
    Residues y = take(y_, e, 1);
    for (const Residues* const part : {&x, &y}) part->set_bound(system_.fraction()->bits() + 2);
    const Residues two = forward_integer(scene_.system, 2 * scale_of(scene_.system));
    return compare(x * x + y * y, two * two)[0] > 0;
  }

  /// A few more steps in doubles take z far enough out for log log |z| to grow by log 2 each.
  static double smooth_count(double n, std::complex<double> z, std::complex<double> c) {
    for (int extra = 0; extra < 32 && std::norm(z) < 1e12; ++extra, ++n) z = z * z + c;
    return n + 1 - std::log2(std::max(1.0, std::log2(std::abs(z))));
  }

  void retire(size_t e) {
    for (Residues* const array : {&x_, &y_, &real_, &imaginary_}) {
      const Planes digits = live(*array);
      for (size_t i = 0; i < system_.digits(); ++i)
        digits.at(i, e) = digits.at(i, digits.count - 1);
    }
    pixels_[e] = pixels_.back();
    pixels_.pop_back();
  }

  const Scene& scene_;
  const System& system_;
  std::vector<size_t> pixels_;
  Residues x_, y_, real_, imaginary_, sum_, difference_;
  std::vector<double> x_estimates_, y_estimates_;
};

}  // namespace

std::uint32_t usual_iterations(const View& view) {
  const double decades = std::clamp(-bits_of(view.width) * std::log10(2), 0.0, 1e4);
  return 500 + 250 * static_cast<std::uint32_t>(std::lround(decades));
}

std::vector<Escape> mandelbrot(const View& view, std::uint32_t iterations) {
  if (sgn(view.width.numerator) <= 0) throw std::invalid_argument("the width must be positive");
  const double pixel_bits = bits_of(view.width) - std::log2(static_cast<double>(view.columns));
  const double side_bits =
      pixel_bits + std::log2(static_cast<double>(std::max(view.columns, view.rows)));
  if (std::max({bits_of(view.real), bits_of(view.imaginary), side_bits}) > std::log2(1000.5)) {
    throw std::invalid_argument(
        "the set lies within 2 of the origin; keep the centre and the view's sides within 1000");
  }
  const size_t count = entry_count(view.rows, view.columns);
  require_memory(3.0 * static_cast<double>(count) * sizeof(Escape), "the image");
  const SystemPtr system =
      working_system(orbit_bits + 3, orbit_guard_bits - std::min(pixel_bits, 0.0));
  const Scene scene(view, system, to_mpq(view.width) / view.columns);

  const Stage stage("iterating");
  std::vector<Escape> escapes(count);
  const size_t block = tuning::orbit_block;
  const double work = 100 * table_work(system->digits()) * static_cast<double>(count);
  parallel_for(ceil_div(count, block), work, [&](size_t i) {
    Orbits(scene, i * block, std::min(block, count - i * block)).run(iterations, escapes);
  });
  return escapes;
}

}  // namespace sunzi::detail
