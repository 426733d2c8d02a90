/* Solves Hilbert's system of order 20 in 256-bit MPFR numbers.
 * cc hilbert.c -lsunzi -lmpfr */
#include <stdio.h>
/* after stdio.h, so that it declares mpfr_printf */
#include <mpfr.h>
#include <sunzi.h>

enum { N = 20 };

int main(void) {
  mpfr_t h[N][N];
  mpfr_t x[N];
  for (int i = 0; i < N; ++i) {
    mpfr_init2(x[i], 256);
    mpfr_set_ui(x[i], 1, MPFR_RNDN);
    for (int j = 0; j < N; ++j) {
      mpfr_init2(h[i][j], 256);
      mpfr_div_si(h[i][j], x[i], i + j + 1, MPFR_RNDN);
    }
  }
  const sunzi_matrix a = {h, SUNZI_MPFR, N, N, N, 1};
  const sunzi_matrix b = {x, SUNZI_MPFR, N, 1, 1, 0};
  if (sunzi_solve(&a, &b, &b) != SUNZI_OK) {
    fprintf(stderr, "%s\n", sunzi_message());
    return 1;
  }
  mpfr_printf("%.20Rf\n", x[N - 1]);
  return 0;
}
