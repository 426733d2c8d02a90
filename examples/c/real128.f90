! A product of real128 matrices in which all but the last bits cancel.
! gfortran real128.f90 -lsunzi
program cancellation
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: real128
  implicit none

  integer(c_int), parameter :: sunzi_binary128 = 4
  type, bind(c) :: sunzi_matrix
    type(c_ptr) :: data
    integer(c_int) :: type
    integer(c_size_t) :: rows, columns
    integer(c_ptrdiff_t) :: row_stride, column_stride
  end type

  interface
    integer(c_int) function sunzi_gemm(op_a, op_b, alpha, a, b, beta, c) bind(c)
      import
      character(kind=c_char), value :: op_a, op_b
      type(c_ptr), value :: alpha, beta
      type(sunzi_matrix) :: a, b, c
    end function
  end interface

  real(real128), parameter :: e = epsilon(1.0_real128)
  real(real128), target :: a(2, 2), b(2, 1), c(2, 1)

  a = reshape([1 + e, 3.0_real128, -1.0_real128, 4.0_real128], [2, 2])
  b = reshape([1 - e, 1.0_real128], [2, 1])
  if (sunzi_gemm('N', 'N', c_null_ptr, view(a), view(b), c_null_ptr, view(c)) /= 0) error stop
  print '(f4.1, 1x, f3.1)', c(1, 1) / e**2, c(2, 1)  ! matmul(a, b) gives 0 for the first

contains

  type(sunzi_matrix) function view(x)
    real(real128), target, contiguous :: x(:, :)
    view = sunzi_matrix(c_loc(x), sunzi_binary128, size(x, 1), size(x, 2), 1, size(x, 1))
  end function

end program
