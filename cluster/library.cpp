#include "catalogue/public.hpp"
#include "product/exacts_product.hpp"
#include "sunzi/mpi.hpp"
#include "team.hpp"

namespace sunzi {

using detail::Exacts;

namespace {

Exacts team_power(MPI_Comm communicator, const Exacts& a, std::int64_t exponent, std::size_t digits,
                  Report* report) {
  cluster::Team team(communicator);
  Exacts c;
  team.run([&] {
    c = detail::reported(digits, report,
                         [&](detail::Goal& goal) { return team.power(a, exponent, goal); });
  });
  return c;
}

}  // namespace

RationalMatrix mpi::matmul(MPI_Comm communicator, const RationalMatrix& a,
                           const RationalMatrix& b) {
  cluster::Team team(communicator);
  RationalMatrix c;
  team.run([&] { c = team.matmul(a, b); });
  return c;
}

RationalMatrix mpi::power(MPI_Comm communicator, const RationalMatrix& a, std::int64_t exponent,
                          std::size_t digits, Report* report) {
  return team_power(communicator, a, exponent, digits, report).take();
}

ComplexMatrix detail::shared_product(MPI_Comm communicator, MatrixParts a, MatrixParts b) {
  return complex_of(
      from_cells(mpi::matmul(communicator, cells_of(exacts_of(a)), blocks_of(exacts_of(b)))));
}

ComplexMatrix detail::shared_power(MPI_Comm communicator, MatrixParts a, std::int64_t exponent,
                                   std::size_t digits, Report* report) {
  return complex_of(team_power(communicator, exacts_of(a), exponent, digits, report));
}

}  // namespace sunzi
