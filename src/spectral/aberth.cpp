#include "spectral/aberth.hpp"

#include <numbers>

#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

constexpr long rough_sum_bits = 60;

std::vector<Floating> cut_coefficients(const Polynomial& p, long bits) {
  std::vector<Floating> all;
  for (const Gaussian& c : p.coefficients()) all.emplace_back(c, bits);
  return all;
}

/// The first terms of the Taylor series at z, by Horner's rule.
struct Expansion {
  Expansion(const std::vector<Floating>& c, const Floating& z, size_t count, long bits,
            Bound reach = {})
      : terms(count),
        sizes(std::max<size_t>(count, 2)),
        unit(static_cast<double>(c.size()), 6 - bits) {
    const Bound size = z.most() + reach;
    for (size_t k = c.size(); k-- > 0;) {
      for (size_t j = sizes.size(); j-- > 0;)
        sizes[j] = sizes[j] * size + (j > 0 ? sizes[j - 1] : c[k].most());
      for (size_t j = count; j-- > 0;) {
        terms[j].multiply(z, bits);
        terms[j].add(j > 0 ? terms[j - 1] : c[k], bits);
      }
    }
  }
  [[nodiscard]] Bound error(size_t j) const { return sizes[j] * unit; }

  std::vector<Floating> terms;
  std::vector<Bound> sizes;  // of the same series with no signs, at |z| + reach
  Bound unit;
};

/// Points on the circles that the upper hull of the coefficients' logarithms gives for the roots.
std::vector<Floating> starts_for(const std::vector<Bound>& sizes) {
  const auto slope = [&](size_t i, size_t j) {
    return (sizes[i].bits() - sizes[j].bits()) / static_cast<double>(j - i);
  };
  Indices hull;
  for (size_t k = 0; k < sizes.size(); ++k) {
    if (sizes[k].zero()) continue;
    while (hull.size() > 1 && slope(hull.end()[-2], hull.back()) >= slope(hull.back(), k) - 0.01)
      hull.pop_back();
    hull.push_back(k);
  }
  std::vector<Floating> points;
  for (size_t h = 1; h < hull.size(); ++h) {
    const size_t count = hull[h] - hull[h - 1];
    for (size_t k = 0; k < count; ++k) {
      const double turns =
          static_cast<double>(k) / static_cast<double>(count) + 0.381966 * static_cast<double>(h);
      points.emplace_back(slope(hull[h - 1], hull[h]), 2 * std::numbers::pi * turns + 0.1);
    }
  }
  return points;
}

}  // namespace

std::vector<Indices> linked_groups(size_t count,
                                   const std::function<bool(size_t, size_t)>& linked) {
  std::vector<Indices> groups;
  for (Indices left = index_range(0, count); !left.empty();) {
    Indices& group = groups.emplace_back(Indices{left.front()});
    left.erase(left.begin());
    for (size_t next = 0; next < group.size(); ++next) {
      std::erase_if(left, [&, i = group[next]](size_t j) {
        if (!linked(i, j)) return false;
        group.push_back(j);
        return true;
      });
    }
    std::ranges::sort(group);
  }
  return groups;
}

RootDiscs::RootDiscs(Polynomial f) : f_(std::move(f)), radii_(f_.degree()) {
  std::vector<Bound> sizes;
  for (const Floating& c : cut_coefficients(f_, rough_sum_bits)) sizes.push_back(c.most());
  z_ = starts_for(sizes);
}

Floating RootDiscs::difference(size_t i, size_t j) const {
  Floating x = z_[i];
  x.add(z_[j], 2 * bits_ + 8, -1);
  return x;
}

/// Tells whether the point was as good as the arithmetic can tell.
bool RootDiscs::step(size_t i) {
  Expansion at(coefficients_, z_[i], 2, bits_);
  if (at.terms[0].most() < at.error(0)) return true;
  // z − f/(f′ − f·Σ 1/(z − zⱼ))
  Floating others;
  for (size_t j = 0; j < z_.size(); ++j) {
    Floating term = difference(i, j);
    if (term.zero()) continue;
    term.invert(rough_sum_bits);
    others.add(term, rough_sum_bits);
  }
  others.multiply(at.terms[0], rough_sum_bits);
  at.terms[1].add(others, bits_, -1);
  if (at.terms[1].zero()) at.terms[1] = Floating(at.error(1).bits(), 1);
  at.terms[1].invert(bits_);
  at.terms[1].multiply(at.terms[0], bits_);
  z_[i].add(at.terms[1], bits_, -1);
  return false;
}

/// The iteration is slow to enter a cluster. Its centre is a simple root of a derivative, and the
/// series there shows how large it is.
void RootDiscs::restart(const Indices& cluster) {
  const size_t k = cluster.size();
  Floating centre;
  Bound spread;
  for (const size_t i : cluster) {
    centre.add(z_[i], bits_);
    spread = std::max(spread, difference(i, cluster[0]).most());
  }
  Floating share(Gaussian{k}, bits_);
  share.invert(bits_);
  centre.multiply(share, bits_);
  for (long left = 2 * static_cast<long>(std::bit_width(static_cast<Word>(bits_))); left > 0;
       --left) {
    Expansion at(coefficients_, centre, k + 1, bits_);
    if (at.terms[k].least() < at.error(k).scaled(4)) return;
    if (at.terms[k - 1].most() < at.error(k - 1)) {
      std::vector<Bound> sizes;
      for (size_t j = 0; j <= k; ++j) sizes.push_back(at.terms[j].most() + at.error(j));
      const std::vector<Floating> offsets = starts_for(sizes);
      if (offsets.size() != k || spread < offsets.back().most().scaled(4)) return;
      for (size_t j = 0; j < k; ++j) (z_[cluster[j]] = centre).add(offsets[j], bits_);
      return;
    }
    at.terms[k].invert(bits_);
    at.terms[k].multiply(at.terms[k - 1], bits_);
    at.terms[k].multiply(share, bits_);
    if (spread < at.terms[k].least()) return;
    centre.add(at.terms[k], bits_, -1);
  }
}

bool RootDiscs::refine(long bits) {
  const size_t degree = z_.size();
  bits_ = std::max(bits, bits_);
  coefficients_ = cut_coefficients(f_, bits_);
  for (const Indices& cluster : clusters_) {
    if (cluster.size() > 1) restart(cluster);
  }
  Indices moving = index_range(0, degree);
  for (size_t sweep = 0; !moving.empty() && sweep < 40 + 2 * degree; ++sweep) {
    std::erase_if(moving, [&](size_t i) {
      report_progress("finding roots",
                      1 - static_cast<double>(moving.size()) / static_cast<double>(degree));
      return step(i);
    });
  }

  // The roots are the eigenvalues of diag(z) − w·1ᵀ, where wᵢ = f(zᵢ)/(lead·Π (zᵢ − zⱼ)).
  const auto distance = [&](size_t i, size_t j) {
    return excess(difference(i, j).least(), (z_[i].most() + z_[j].most()).scaled(-2 * bits_));
  };
  for (size_t i = 0; i < degree; ++i) {
    const Expansion at(coefficients_, z_[i], 1, bits_);
    radii_[i] = (at.terms[0].most() + at.error(0)) * Bound(static_cast<double>(degree)) /
                coefficients_.back().least();
    for (size_t j = 0; j < degree; ++j) {
      if (j == i) continue;
      const Bound apart = distance(i, j);
      if (apart.zero()) {
        z_[i].add(
            Floating(z_[i].most().bits() - static_cast<double>(bits_) / 2, static_cast<double>(i)),
            bits_);
        return false;
      }
      radii_[i] = radii_[i] / apart;
    }
  }
  // With room to spare, a disc's mirror image in a line that it meets can meet no other.
  clusters_ = linked_groups(degree, [&](size_t i, size_t j) {
    return distance(i, j) < (radii_[i] + radii_[j]).scaled(3);
  });
  return clusters_.size() == degree;
}

bool RootDiscs::excludes(const Polynomial& p, size_t i) const {
  const Expansion at(cut_coefficients(p, bits_), z_[i], 1, bits_, radii_[i]);
  return at.error(0) + (at.sizes[1] * radii_[i]).scaled(1) < at.terms[0].least();
}

}  // namespace sunzi::detail
