#include "peers.hpp"

#include <memory>

// clang-format off
#include <mpfr.h>
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#if __FLINT_VERSION >= 3
#include <flint/arb.h>
#include <flint/arb_mat.h>
#else
#include <arb_mat.h>
#endif
#if __has_include(<flint/nfloat.h>) && __FLINT_RELEASE >= 30200
#define SUNZI_HAS_NFLOAT
#include <flint/gr.h>
#include <flint/gr_mat.h>
#include <flint/nfloat.h>
#endif
// clang-format on

namespace sunzi::bench {
namespace {

using std::size_t;

template <class T>
using Handle = std::shared_ptr<T>;

Handle<fmpz_mat_struct> fmpz_matrix(slong n, const Integers& values = {}) {
  Handle<fmpz_mat_struct> m(new fmpz_mat_struct, [](fmpz_mat_struct* x) {
    fmpz_mat_clear(x);
    delete x;
  });
  fmpz_mat_init(m.get(), n, n);
  for (size_t e = 0; e < values.size(); ++e) fmpz_set_mpz(m->entries + e, values[e].get_mpz_t());
  return m;
}

/// values/2^bits
Handle<arb_mat_struct> arb_matrix(slong rows, slong columns, const Integers& values = {},
                                  slong bits = 0) {
  Handle<arb_mat_struct> m(new arb_mat_struct, [](arb_mat_struct* x) {
    arb_mat_clear(x);
    delete x;
  });
  arb_mat_init(m.get(), rows, columns);
  for (size_t e = 0; e < values.size(); ++e) {
    arf_set_mpz(arb_midref(m->entries + e), values[e].get_mpz_t());
    arb_mul_2exp_si(m->entries + e, m->entries + e, -bits);
  }
  return m;
}

/// Whether the midpoints differ by less than 2^tolerance.
bool close(const arb_mat_struct* a, const arb_mat_struct* b, slong tolerance) {
  const auto difference = arb_matrix(1, 1);
  arf_struct* const d = arb_midref(difference->entries);
  for (slong e = 0; e < a->r * a->c; ++e) {
    arf_sub(d, arb_midref(a->entries + e), arb_midref(b->entries + e), 30, ARF_RND_UP);
    if (arf_is_finite(d) == 0 || arf_cmpabs_2exp_si(d, tolerance) >= 0) return false;
  }
  return true;
}

#ifdef SUNZI_HAS_NFLOAT
/// An nfloat matrix with its context.
class Floats {
 public:
  Floats(const arb_mat_struct* values, slong bits) {
    require_agreement(nfloat_ctx_init(context, bits, 0) == GR_SUCCESS, "nfloat's precision");
    gr_mat_init(matrix, values->r, values->c, context);
    for (slong e = 0; e < values->r * values->c; ++e) {
      require_agreement(
          nfloat_set_arf(entry(e), arb_midref(values->entries + e), context) == GR_SUCCESS,
          "nfloat's input");
    }
  }
  Floats(const Floats&) = delete;
  Floats& operator=(const Floats&) = delete;
  ~Floats() { gr_mat_clear(matrix, context); }

  Handle<arb_mat_struct> to_arb() {
    auto values = arb_matrix(matrix->r, matrix->c);
    for (slong e = 0; e < matrix->r * matrix->c; ++e) {
      require_agreement(
          nfloat_get_arf(arb_midref(values->entries + e), entry(e), context) == GR_SUCCESS,
          "nfloat's output");
    }
    return values;
  }

  gr_ctx_t context{};
  gr_mat_t matrix{};

 private:
  gr_ptr entry(slong e) { return GR_ENTRY(matrix->entries, e, context->sizeof_elem); }
};
#endif

}  // namespace

std::string peer_version() {
  std::string version = std::string("FLINT ") + FLINT_VERSION;
#if __FLINT_VERSION < 3
  version += std::string(" and Arb ") + ARB_VERSION;
#endif
  return version;
}

std::vector<Contender> float_peers([[maybe_unused]] const ProductCase& problem,
                                   [[maybe_unused]] const Integers& exact,
                                   [[maybe_unused]] size_t bits) {
#ifdef SUNZI_HAS_NFLOAT
  const auto n = static_cast<slong>(problem.n);
  const auto point = static_cast<slong>(problem.bits);
  const auto precision = static_cast<slong>(bits);
  const auto floats = [&](const Integers& values) {
    return std::make_shared<Floats>(arb_matrix(n, n, values, point).get(), precision);
  };
  const auto u = floats(problem.a);
  const auto v = floats(problem.b);
  const auto w = floats({});
  const auto wanted = arb_matrix(n, n, exact, 2 * point);
  const slong tolerance = 2 * static_cast<slong>(std::bit_width(problem.n)) + 2 - precision;
  return {
      {"nfloat_mat_mul",
       [=] {
         require_agreement(
             nfloat_mat_mul(w->matrix, u->matrix, v->matrix, w->context) == GR_SUCCESS, "nfloat");
       },
       true,
       [=] { require_agreement(close(w->to_arb().get(), wanted.get(), tolerance), "nfloat"); }}};
#else
  return {};
#endif
}

std::vector<Contender> product_peers(const ProductCase& problem, const Integers& exact) {
  const auto n = static_cast<slong>(problem.n);
  const auto bits = static_cast<slong>(problem.bits);
  std::vector<Contender> peers;
  const auto enter = [&](const char* name, const std::function<void()>& run, const auto& agrees) {
    peers.push_back({name, run, true, [=] { require_agreement(agrees(), name); }});
  };

  const auto a = fmpz_matrix(n, problem.a);
  const auto b = fmpz_matrix(n, problem.b);
  const auto expected = fmpz_matrix(n, exact);
  const auto enter_exact = [&](const char* name, auto* multiply) {
    const auto c = fmpz_matrix(n);
    enter(
        name, [=] { multiply(c.get(), a.get(), b.get()); },
        [=] { return fmpz_mat_equal(c.get(), expected.get()) != 0; });
  };
  enter_exact("fmpz_mat_mul", fmpz_mat_mul);
  enter_exact("fmpz_mat_mul_multi_mod", fmpz_mat_mul_multi_mod);
  // Without BLAS this returns 0 and computes nothing.
  if (const auto corner = fmpz_matrix(1, {problem.a.front()});
      fmpz_mat_mul_blas(fmpz_matrix(1).get(), corner.get(), corner.get()) != 0) {
    enter_exact("fmpz_mat_mul_blas", fmpz_mat_mul_blas);
  }

  const auto x = arb_matrix(n, n, problem.a, bits);
  const auto y = arb_matrix(n, n, problem.b, bits);
  const auto z = arb_matrix(n, n);
  const auto wanted = arb_matrix(n, n, exact, 2 * bits);
  const slong tolerance = 20 - bits;
  enter(
      "arb_mat_approx_mul", [=] { arb_mat_approx_mul(z.get(), x.get(), y.get(), bits); },
      [=] { return close(z.get(), wanted.get(), tolerance); });
  std::ranges::move(float_peers(problem, exact, problem.bits), std::back_inserter(peers));
  return peers;
}

std::vector<Contender> linalg_peers(const ProductCase& problem, const std::string& function,
                                    const mpq_class& first_entry) {
  const auto n = static_cast<slong>(problem.n);
  const auto bits = static_cast<slong>(problem.bits);
  const auto a = arb_matrix(n, n, problem.a, bits);
  const auto b = arb_matrix(n, 1, problem.b, bits);
  const auto x =
      arb_matrix(function == "det" ? 1 : n, function == "det" || function == "solve" ? 1 : n);
  const auto check = [=](const arb_mat_struct* found) {
    const auto ours = arb_matrix(1, 2, {first_entry.get_num(), first_entry.get_den()});
    const auto one = arb_matrix(1, 1, {1});
    arb_div(ours->entries, ours->entries, ours->entries + 1, 2 * bits);
    const auto ratio = arb_matrix(1, 1);
    arb_div(ratio->entries, found->entries, ours->entries, 2 * bits);
    require_agreement(close(ratio.get(), one.get(), 60 - bits), function);
  };
  std::vector<Contender> peers;
#ifdef SUNZI_HAS_NFLOAT
  const auto u = std::make_shared<Floats>(a.get(), bits);
  const auto v = std::make_shared<Floats>(b.get(), bits);
  const auto w = std::make_shared<Floats>(x.get(), bits);
  const auto enter_nfloat = [&](const char* ours, const std::function<int()>& run) {
    if (function != ours) return;
    peers.push_back({"nfloat", [=] { require_agreement(run() == GR_SUCCESS, "nfloat's status"); },
                     false, [=] { check(w->to_arb().get()); }});
  };
  enter_nfloat("solve", [=] {
    return gr_mat_nonsingular_solve(w->matrix, u->matrix, v->matrix, u->context);
  });
  enter_nfloat("inv", [=] { return gr_mat_inv(w->matrix, u->matrix, u->context); });
  enter_nfloat("det", [=] { return gr_mat_det_lu(w->matrix->entries, u->matrix, u->context); });
#else
  const auto enter = [&](const char* ours, const char* name, const std::function<void()>& run) {
    if (function == ours) peers.push_back({name, run, false, [=] { check(x.get()); }});
  };
  enter("solve", "arb_mat_approx_solve",
        [=] { arb_mat_approx_solve(x.get(), a.get(), b.get(), bits); });
  enter("inv", "arb_mat_approx_inv", [=] { arb_mat_approx_inv(x.get(), a.get(), bits); });
  enter("det", "arb_mat_det", [=] { arb_mat_det(x->entries, a.get(), bits); });
  enter("expm", "arb_mat_exp", [=] { arb_mat_exp(x.get(), a.get(), bits); });
#endif
  return peers;
}

}  // namespace sunzi::bench
