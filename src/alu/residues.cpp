#include "alu/residues.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "sunzi/error.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

size_t checked_stride(size_t count, size_t digits) {
  if (count > max_entries)
    throw std::length_error(fmt::format("an array has at most {} entries", max_entries));
  if (count * digits > tuning::checked_digits)
    require_memory(static_cast<double>(count * digits * sizeof(Digit)), "a matrix of residues");
  return count == 1 ? 1 : array_stride(count);
}

/// 2^bits in decimal, to three digits; it may be far beyond a double.
std::string approximately(double bits) {
  if (std::abs(bits) < 1000) return fmt::format("{:.3g}", std::exp2(bits));
  const double exponent = std::floor(bits * std::log10(2.0));
  return fmt::format("{:.3g}e{:+}", std::pow(10.0, bits * std::log10(2.0) - exponent), exponent);
}

}  // namespace

Residues::Residues(std::shared_ptr<const System> system, size_t count, double bound)
    : system_(std::move(system)),
      count_(count),
      stride_(checked_stride(count, system_->digits())),
      storage_(system_->digits() * stride_),
      bound_(bound) {
  if (count == 1) return;
  for (size_t i = 0; i < system_->digits(); ++i) {
    std::fill(data() + i * stride_ + count, data() + (i + 1) * stride_, 0);
  }
}

Residues::Residues(const Residues& other)
    : system_(other.system_), count_(other.count_), stride_(other.stride_), bound_(other.bound()) {
  if (!system_) return;
  storage_ = Storage(system_->digits() * stride_);
  std::copy_n(other.data(), system_->digits() * stride_, data());
}

void throw_no_format() {
  throw std::invalid_argument("this value has no format; construct it with one");
}

void require_same_format(const System& a, const System& b) {
  if (a != b) {
    throw std::invalid_argument(fmt::format(
        "cannot mix the formats {:.80} and {:.80}; convert one operand first", a.name(), b.name()));
  }
}

void require_same_size(const Residues& a, const Residues& b) {
  if (a.count() != b.count()) {
    throw std::invalid_argument(
        fmt::format("the arrays differ in size: {} and {}", a.count(), b.count()));
  }
}

void throw_overflow(const System& system, std::string_view what) {
  const double largest = system.whole()->bits() - 1;
  std::string limits = fmt::format("values stay below about {}", approximately(largest));
  if (system.fraction_digits() > 0) {
    limits += fmt::format(" and products of fractions below {}",
                          approximately(largest - system.fraction()->bits()));
  }
  throw Overflow(
      fmt::format("overflow: {} is out of range for {:.80}, where {}; use a wider format", what,
                  system.name(), limits));
}

Residues zeros(const SystemPtr& system, size_t count) {
  Residues x(system, count, zero_bound);
  std::fill_n(x.data(), system->digits() * x.stride(), 0);
  return x;
}

Residues broadcast(const Residues& x, size_t count) {
  if (x.count() == count) return x;
  Residues copies(x.system(), count, x.bound());
  for (size_t i = 0; i < x.system()->digits(); ++i)
    std::fill_n(planes(copies).plane(i), count, x.data()[i]);
  return copies;
}

Residues take(const Residues& x, size_t first, size_t count) {
  Residues part(x.system(), count, x.bound());
  for (size_t i = 0; i < x.system()->digits(); ++i) {
    std::copy_n(planes(x).plane(i) + first, count, planes(part).plane(i));
  }
  return part;
}

void put(Residues& x, size_t first, const Residues& values) {
  require_same_format(x, values);
  for (size_t i = 0; i < x.system()->digits(); ++i) {
    std::copy_n(planes(values).plane(i), values.count(), planes(x).plane(i) + first);
  }
  x.set_bound(std::max(x.bound(), values.bound()));
}

bool same_digits(size_t digits, ConstPlanes a, ConstPlanes b) {
  for (size_t i = 0; i < digits; ++i) {
    if (!std::equal(a.plane(i), a.plane(i) + a.count, b.plane(i))) return false;
  }
  return true;
}

}  // namespace sunzi::detail
