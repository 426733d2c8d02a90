/* Sunzi's C interface: linear algebra on the caller's own matrices, with every result rounded once,
 * to nearest, ties to even. Link with -lsunzi. docs/c.md is the manual.
 *
 * Any function may be called from several threads at once. A result may share memory with an input.
 * A function that fails has changed nothing, but for sunzi_gemm when memory runs out. */
#ifndef SUNZI_H
#define SUNZI_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The types of entries. With SUNZI_COMPLEX added, an entry is two of them, the real part first. */
enum {
  SUNZI_FLOAT = 1,
  SUNZI_DOUBLE = 2,
  SUNZI_LONG_DOUBLE = 3,
  SUNZI_BINARY128 = 4,     /* __float128, Fortran's real128 */
  SUNZI_DOUBLE_DOUBLE = 5, /* two doubles, the larger first; results have 106 bits */
  SUNZI_QUAD_DOUBLE = 6,   /* four; results have 212 bits */
  SUNZI_MPFR = 7,          /* results have the precision that they were initialised with */
  SUNZI_MPF = 8,           /* likewise */
  SUNZI_MPZ = 9,           /* results are the nearest integers */
  SUNZI_COMPLEX = 256
};

/* What the functions return. */
enum {
  SUNZI_OK = 0,
  SUNZI_INVALID = 1,      /* a pointer, type, shape or option is wrong */
  SUNZI_SINGULAR = 2,     /* exactly so */
  SUNZI_NOT_DEFINITE = 3, /* not positive definite */
  SUNZI_DEFECTIVE = 4,    /* the eigenvectors are no basis */
  SUNZI_NOT_FINITE = 5,   /* NaN or infinity, where it has no meaning */
  SUNZI_OUT_OF_RANGE = 6, /* an exponent or the precision needed is beyond the limits */
  SUNZI_NO_MEMORY = 7
};

/* Entry (i, j) is i * row_stride + j * column_stride entries after `data`. */
typedef struct sunzi_matrix {
  void* data;
  int type;
  size_t rows;
  size_t columns;
  ptrdiff_t row_stride;
  ptrdiff_t column_stride;
} sunzi_matrix;

/* C = alpha * op(A) * op(B) + beta * C. An op is 'N' for none, 'T' for the transpose, or 'C' for
 * its conjugate. alpha and beta point to entries of C's type; NULL is an alpha of 1 and a beta of
 * 0. */
int sunzi_gemm(char op_a, char op_b, const void* alpha, const sunzi_matrix* a,
               const sunzi_matrix* b, const void* beta, const sunzi_matrix* c);

/* A * X = B, for a square A. */
int sunzi_solve(const sunzi_matrix* a, const sunzi_matrix* b, const sunzi_matrix* x);
int sunzi_inverse(const sunzi_matrix* a, const sunzi_matrix* x);
/* `determinant` is 1 x 1. */
int sunzi_determinant(const sunzi_matrix* a, const sunzi_matrix* determinant);
/* The lower triangular L with L * L^H = A. Only the lower triangle of A is read. */
int sunzi_cholesky(const sunzi_matrix* a, const sunzi_matrix* l);

/* The eigenvalues, in a column, ascending by their real and then their imaginary parts. Unless
 * `vectors` is NULL, its columns get eigenvectors of length 1. */
int sunzi_eig(const sunzi_matrix* a, const sunzi_matrix* values, const sunzi_matrix* vectors);
/* A = U * diag(values) * Vh, with min(rows, columns) values in a column, descending. U and Vh are
 * thin, and either may be NULL. */
int sunzi_svd(const sunzi_matrix* a, const sunzi_matrix* u, const sunzi_matrix* values,
              const sunzi_matrix* vh);

/* Why this thread's last call failed. After SUNZI_OK it is empty, or tells of entries that are only
 * proven to be very near to 0 or to a tie. It is good until the thread's next call. */
const char* sunzi_message(void);

/* The most threads of one call. 0 restores OMP_NUM_THREADS, or one for each processor. */
void sunzi_set_threads(unsigned count);

#ifdef __cplusplus
}
#endif

#endif
