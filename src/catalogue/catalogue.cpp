#include "catalogue/catalogue.hpp"

#include <fmt/core.h>

#include "solve/factors.hpp"
#include "solve/solve.hpp"
#include "spectral/eigen.hpp"
#include "spectral/log_determinant.hpp"
#include "spectral/powers.hpp"
#include "spectral/principal.hpp"
#include "spectral/roots.hpp"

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
  const mpq_class k = checked_exponent(request.exponent);
  return {k.get_den() == 1 ? power(request.inputs[0], k.get_num().get_si(), request.goal)
                           : fractional_power(request.inputs[0], k, request.goal)};
}

template <bool Hermitian, bool Vectors>
Outputs run_eig(Request& request) {
  const auto b = request.inputs.size() > 1 ? std::optional(request.inputs[1]) : std::nullopt;
  if (Hermitian) require_definite_pair(request.inputs[0], b);
  const Eigensystem x = eig(request.inputs[0], b, Vectors && request.wanted[1], request.goal);
  if (x.defective)
    request.verdict = "the matrix is defective: its eigenvectors are no basis, so none are written";
  return {x.values, x.vectors};
}

template <bool Vectors>
Outputs run_svd(Request& request) {
  using enum SingularVectors;
  const bool vectors = Vectors && (request.wanted[1] || request.wanted[2]);
  const SingularTriples x = svd(request.inputs[0],
                                !vectors       ? none
                                : request.full ? full
                                               : thin,
                                request.goal);
  return {x.values, x.u, x.vh};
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
  const Function::Argument mass{"B", "A file with a regular matrix of the same shape", true};
  constexpr std::string_view spectra = "Spectra";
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
       "A whole number such as -3 or 1e10, or a fraction such as 1/3 for the principal value"},
      {"expm", functions, "The matrix exponential", rounded, {a}, of_one<expm>},
      {"logm", functions, "The principal logarithm", rounded, {a}, of_one<logm>},
      {"sqrtm", functions, "The principal square root", rounded, {a}, of_one<sqrtm>},
      {"sinm", functions, "The matrix sine", rounded, {a}, of_one<sinm>},
      {"cosm", functions, "The matrix cosine", rounded, {a}, of_one<cosm>},
      {"eig",
       spectra,
       "The eigenvalues of A, or those of A x = w B x",
       rounded,
       {a, mass},
       run_eig<false, true>,
       {{"--vectors", "Also write the eigenvectors to this file, as columns"}},
       "",
       "Eigenvalues"},
      {"eigvals", "", "The same alone", rounded, {a, mass}, run_eig<false, false>},
      {"eigh",
       "",
       "The same, for a Hermitian problem only",
       rounded,
       {a, mass},
       run_eig<true, true>},
      {"eigvalsh", "", "Its eigenvalues alone", rounded, {a, mass}, run_eig<true, false>},
      {"svd",
       spectra,
       "The singular values, largest first",
       rounded,
       {a},
       run_svd<true>,
       {{"--u", "Also write the thin U to this file"},
        {"--vh", "Also write the thin V^H to this file"}},
       "",
       "Singular values"},
      {"svdvals", "", "The same alone", rounded, {a}, run_svd<false>},
      {"norm", spectra, "The 2-norm: the largest singular value", rounded, {a}, of_one<norm>},
      {"cond", spectra, "The condition number in the 2-norm", rounded, {a}, of_one<cond>},
      {"roots",
       spectra,
       "The roots of a polynomial",
       rounded,
       {{"P", "A file of its coefficients, highest first; - is standard input"}},
       of_one<roots>,
       {},
       "",
       "Roots"},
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

mpq_class checked_exponent(const Exact& x) {
  const bool moderate = x.zero() || std::abs(bits_of(x)) < 64;
  mpq_class k = moderate && !x.zero() ? to_mpq(x) : 0;
  if (!moderate || !k.get_num().fits_slong_p() || !k.get_den().fits_slong_p())
    throw std::invalid_argument("K must be a whole number or a fraction, of at most 63 bits");
  return k;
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
