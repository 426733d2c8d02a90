#include "eigen_peers.hpp"

#include <sunzi.h>

#include <cmath>

// Without these, QD splits each factor in halves.
#define QD_FMA(a, b, c) std::fma(a, b, c)
#define QD_FMS(a, b, c) std::fma(a, b, -(c))
#include <qd/dd_real.h>

#include <Eigen/Core>
#include <unsupported/Eigen/MPRealSupport>

namespace sunzi::bench {
namespace {

template <class T>
void product_as(std::size_t order, const void* a, const void* b, void* c) {
  using Dense = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;
  const auto n = static_cast<Eigen::Index>(order);
  Eigen::Map<Dense>(static_cast<T*>(c), n, n).noalias() =
      Eigen::Map<const Dense>(static_cast<const T*>(a), n, n) *
      Eigen::Map<const Dense>(static_cast<const T*>(b), n, n);
}

}  // namespace

void eigen_product(int type, std::size_t n, const void* a, const void* b, void* c) {
  if (type == SUNZI_BINARY128) return product_as<__float128>(n, a, b, c);
  if (type == SUNZI_DOUBLE_DOUBLE) return product_as<dd_real>(n, a, b, c);
  mpfr::mpreal::set_default_prec(static_cast<const mpfr::mpreal*>(c)->get_prec());
  product_as<mpfr::mpreal>(n, a, b, c);
}

}  // namespace sunzi::bench
