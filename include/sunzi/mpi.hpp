// Products on a cluster, with the digit planes shared among the ranks. sunzi.hpp does not include
// this header; link sunzi::mpi. docs/cluster.md describes the method and its limits.
//
// Every rank of the communicator makes the call. The arguments of rank 0 count, and it gets the
// result, which equals that of the function in linalg.hpp; the others get an empty matrix. If rank
// 0 throws, the others throw std::runtime_error with its message.
#pragma once

#include <mpi.h>

#include "sunzi/complex.hpp"

namespace sunzi::mpi {

RationalMatrix matmul(MPI_Comm communicator, const RationalMatrix& a, const RationalMatrix& b);

RationalMatrix power(MPI_Comm communicator, const RationalMatrix& a, std::int64_t exponent,
                     std::size_t digits = 30, Report* report = nullptr);

}  // namespace sunzi::mpi

namespace sunzi::detail {
ComplexMatrix shared_product(MPI_Comm communicator, MatrixParts a, MatrixParts b);
ComplexMatrix shared_power(MPI_Comm communicator, MatrixParts a, std::int64_t exponent,
                           std::size_t digits, Report* report);
}  // namespace sunzi::detail

namespace sunzi::mpi {

template <class A, class B>
requires detail::AnyComplex<A, B> ComplexMatrix matmul(MPI_Comm communicator, const A& a,
                                                       const B& b) {
  return detail::shared_product(communicator, a, b);
}

template <detail::IsComplex M>
ComplexMatrix power(MPI_Comm communicator, const M& a, std::int64_t exponent,
                    std::size_t digits = 30, Report* report = nullptr) {
  return detail::shared_power(communicator, a, exponent, digits, report);
}

}  // namespace sunzi::mpi
