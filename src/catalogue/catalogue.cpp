#include "catalogue/catalogue.hpp"

#include <fmt/core.h>

#include "solve/factors.hpp"
#include "solve/solve.hpp"
#include "spectral/log_determinant.hpp"
#include "spectral/powers.hpp"

namespace sunzi::detail {
namespace {

using Outputs = std::vector<Exacts>;

template <Exacts (*F)(const Exacts&, Goal&)>
Outputs of_one(Request& request) {
  return {F(request.inputs[0], request.goal)};
}

template <Exacts (*F)(const Exacts&, const Exacts&, Goal&)>
Outputs of_two(Request& request) {
  return {F(request.inputs[0], request.inputs[1], request.goal)};
}

Outputs run_rank(Request& request) {
  return {RationalMatrix{{rank(request.inputs[0], request.goal)}}};
}

Outputs run_power(Request& request) {
  return {power(request.inputs[0], whole_exponent(request.exponent), request.goal)};
}

Outputs run_nullspace(Request& request) {
  Outputs basis = of_one<nullspace>(request);
  if (basis[0].columns() == 0)
    request.remark = "the columns are independent, so the basis is empty";
  return basis;
}

Outputs run_qr(Request& request) {
  const QrFactors x = qr(request.inputs[0], request.wanted[1], request.goal);
  return {x.r, x.q};
}

Outputs run_lu(Request& request) {
  const LuFactors x = lu(request.inputs[0], request.goal);
  return {x.u, x.l, request.wanted[2] ? permutation_matrix(x.rows) : RationalMatrix()};
}

Outputs run_ldl(Request& request) {
  const LdlFactors x = ldl(request.inputs[0], request.goal);
  const auto [positive, negative, zero] = x.inertia;
  request.remark =
      fmt::format("inertia: {} positive, {} negative, {} zero", positive, negative, zero);
  if (!request.wanted[2] && !std::ranges::is_sorted(x.order))
    request.remark += "; the pivots are not in the order of the rows, and --p gives theirs";
  return {x.d, x.l, permutation_matrix(x.order), RationalMatrix{{positive, negative, zero}}};
}

std::vector<Function> all_functions() {
  using enum Function::Results;
  const Function::Argument a{"A", "A matrix file; - is standard input"};
  const Function::Argument b{"B", "A matrix file with a right-hand side in each column"};
  const Function::Argument l{"--l", "Also write the unit lower triangular L to this file"};
  const Function::Argument p{"--p", "Also write the permutation matrix P to this file"};
  constexpr std::string_view systems = "Linear systems";
  constexpr std::string_view structure = "Rank and determinants";
  constexpr std::string_view factors = "Factorisations";
  constexpr std::string_view functions = "Functions of a matrix";
  return {
      {"solve", systems, "Solve A X = B", rational, {a, b}, of_two<solve>},
      {"inv", systems, "The inverse", rational, {a}, of_one<inv>},
      {"lstsq",
       systems,
       "The least-squares solution of A X = B that has the least norm",
       rational,
       {a, b},
       of_two<lstsq>},
      {"pinv", systems, "The pseudo-inverse", rational, {a}, of_one<pinv>},
      {"det", structure, "The determinant", rational, {a}, of_one<det>},
      {"slogdet",
       "",
       "The sign of the determinant, and the logarithm of its size",
       rounded,
       {a},
       of_one<slogdet>},
      {"rank", structure, "The exact rank", whole, {a}, run_rank},
      {"rref", structure, "The reduced row echelon form", rational, {a}, of_one<rref>},
      {"nullspace",
       structure,
       "A basis of the null space, in columns",
       rational,
       {a},
       run_nullspace},
      {"charpoly",
       structure,
       "The coefficients of det(x I - A), highest first",
       rational,
       {a},
       of_one<charpoly>},
      {"cholesky",
       factors,
       "The lower triangular L with L L^H = A",
       rounded,
       {a},
       of_one<cholesky>},
      {"ldl",
       factors,
       "The D of A = P L D L^H P^T, and the inertia",
       rational,
       {a},
       run_ldl,
       {l, p}},
      {"lu", factors, "The U of A = P L U, by partial pivoting", rational, {a}, run_lu, {l, p}},
      {"qr",
       factors,
       "The thin R of A = Q R",
       rounded,
       {a},
       run_qr,
       {{"--q", "Also write Q to this file"}}},
      {"power",
       functions,
       "A matrix to the power K",
       rational,
       {a},
       run_power,
       {},
       "A whole number such as -3 or 1e10"},
      {"expm", functions, "The matrix exponential", rounded, {a}, of_one<expm>},
  };
}

}  // namespace

std::span<const Function> catalogue() {
  static const std::vector<Function> all = all_functions();
  return all;
}

const Function& function_named(std::string_view name) {
  return *std::ranges::find(catalogue(), name, &Function::name);
}

std::int64_t whole_exponent(const Exact& x) {
  const mpq_class k = std::abs(bits_of(x)) < 64 ? to_mpq(x) : mpq_class(1, 2);
  if (!x.zero() && (k.get_den() != 1 || !k.get_num().fits_slong_p()))
    throw std::invalid_argument("K must be a whole number of at most 63 bits");
  return x.zero() ? 0 : k.get_num().get_si();
}

std::vector<std::string> caveats(const Goal& goal) {
  std::vector<std::string> all;
  if (goal.report.unproven_zeros > 0) {
    all.push_back(fmt::format(
        "{} of the entries printed as 0 are only proven to be below 1e-{} of the largest",
        goal.report.unproven_zeros, 2 * goal.digits));
  }
  if (goal.report.unproven_ties > 0) {
    all.push_back(
        fmt::format("{} of the entries are rounded as ties, and only proven to be within 1e-{} of "
                    "one, relatively",
                    goal.report.unproven_ties, 2 * goal.digits));
  }
  return all;
}

}  // namespace sunzi::detail
