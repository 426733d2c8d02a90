// The public functions of real matrices.
#include "catalogue/public.hpp"
#include "solve/factors.hpp"
#include "solve/solve.hpp"
#include "spectral/powers.hpp"

namespace sunzi {

using detail::Exacts;
using detail::Goal;
using detail::reported;
using std::size_t;

namespace {

RationalMatrix real_result(Exacts (*function)(const Exacts&, Goal&), const RationalMatrix& a,
                           size_t digits, Report* report) {
  return reported(digits, report, [&](Goal& goal) { return function(a, goal).take(); });
}

}  // namespace

RationalMatrix solve(const RationalMatrix& a, const RationalMatrix& b, size_t digits,
                     Report* report) {
  return reported(digits, report, [&](Goal& goal) { return detail::solve(a, b, goal).take(); });
}

RationalMatrix lstsq(const RationalMatrix& a, const RationalMatrix& b, size_t digits,
                     Report* report) {
  return reported(digits, report, [&](Goal& goal) { return detail::lstsq(a, b, goal).take(); });
}

RationalMatrix inv(const RationalMatrix& a, size_t digits, Report* report) {
  return real_result(detail::inv, a, digits, report);
}

RationalMatrix pinv(const RationalMatrix& a, size_t digits, Report* report) {
  return real_result(detail::pinv, a, digits, report);
}

Rational det(const RationalMatrix& a, size_t digits, Report* report) {
  return real_result(detail::det, a, digits, report)(0, 0);
}

size_t rank(const RationalMatrix& a, Report* report) {
  return reported(all_digits, report, [&](Goal& goal) { return detail::rank(a, goal); });
}

RationalMatrix rref(const RationalMatrix& a, size_t digits, Report* report) {
  return real_result(detail::rref, a, digits, report);
}

RationalMatrix nullspace(const RationalMatrix& a, size_t digits, Report* report) {
  return real_result(detail::nullspace, a, digits, report);
}

RationalMatrix charpoly(const RationalMatrix& a, size_t digits, Report* report) {
  return real_result(detail::charpoly, a, digits, report);
}

RationalMatrix cholesky(const RationalMatrix& a, size_t digits, Report* report) {
  return real_result(detail::cholesky, a, digits, report);
}

Qr<RationalMatrix> qr(const RationalMatrix& a, size_t digits, Report* report) {
  detail::QrFactors x =
      reported(digits, report, [&](Goal& goal) { return detail::qr(a, true, goal); });
  return {x.q.take(), x.r.take()};
}

Lu<RationalMatrix> lu(const RationalMatrix& a, size_t digits, Report* report) {
  detail::LuFactors x = reported(digits, report, [&](Goal& goal) { return detail::lu(a, goal); });
  return {std::move(x.rows), x.l.take(), x.u.take()};
}

Ldl<RationalMatrix> ldl(const RationalMatrix& a, size_t digits, Report* report) {
  detail::LdlFactors x = reported(digits, report, [&](Goal& goal) { return detail::ldl(a, goal); });
  return {std::move(x.order), x.l.take(), x.d.take(), x.inertia};
}

RationalMatrix power(const RationalMatrix& a, std::int64_t exponent, size_t digits,
                     Report* report) {
  return reported(digits, report,
                  [&](Goal& goal) { return detail::power(a, exponent, goal).take(); });
}

RationalMatrix expm(const RationalMatrix& a, size_t digits, Report* report) {
  return real_result(detail::expm, a, digits, report);
}

}  // namespace sunzi
