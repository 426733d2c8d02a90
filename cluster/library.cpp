#include "catalogue/public.hpp"
#include "sunzi/mpi.hpp"
#include "team.hpp"

namespace sunzi::mpi {

RationalMatrix matmul(MPI_Comm communicator, const RationalMatrix& a, const RationalMatrix& b) {
  cluster::Team team(communicator);
  RationalMatrix c;
  team.run([&] { c = team.matmul(a, b); });
  return c;
}

RationalMatrix power(MPI_Comm communicator, const RationalMatrix& a, std::int64_t exponent,
                     std::size_t digits, Report* report) {
  cluster::Team team(communicator);
  RationalMatrix c;
  team.run([&] {
    c = detail::reported(digits, report,
                         [&](detail::Goal& goal) { return team.power(a, exponent, goal).take(); });
  });
  return c;
}

}  // namespace sunzi::mpi
