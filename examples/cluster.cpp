// mpirun example_cluster: a product and a power on all ranks, and an error that reaches each of
// them.
#include <iostream>
#include <sunzi/mpi.hpp>
#include <sunzi/sunzi.hpp>

int main(int argc, char** argv) {
  int provided = 0;
  int rank = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  sunzi::RationalMatrix a;  // only that of rank 0 counts
  if (rank == 0) a = {{"1/2", "1/2"}, {"1/3", "2/3"}};
  try {
    sunzi::mpi::matmul(MPI_COMM_WORLD, a, sunzi::RationalMatrix(3, 3));
  } catch (const std::exception& error) {
    if (rank == 1) std::cerr << error.what() << '\n';
  }
  const sunzi::RationalMatrix square = sunzi::mpi::matmul(MPI_COMM_WORLD, a, a);
  const sunzi::RationalMatrix limit = sunzi::mpi::power(MPI_COMM_WORLD, a, 1'000'000, 20);
  if (rank == 0) {
    sunzi::write_matrix(std::cout, square, sunzi::all_digits);
    sunzi::write_matrix(std::cout, limit, 20);
  }
  MPI_Finalize();
}
