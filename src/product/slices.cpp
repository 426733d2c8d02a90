#include "product/slices.hpp"

#include <algorithm>

#include "alu/blocks.hpp"
#include "matrix/polynomial.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Sums of slices, for a few entries. Those of either sign are kept apart, so that carries are
/// short.
class Joiner {
 public:
  Joiner(size_t count, size_t words) : words_(words), sums_(2 * count * words) {}

  void add(size_t e, const mpz_class& slice, size_t word) {
    const auto size = static_cast<mp_size_t>(mpz_size(slice.get_mpz_t()));
    if (size == 0) return;
    mp_limb_t* const sum = &sums_[(2 * e + (sgn(slice) < 0 ? 1 : 0)) * words_ + word];
    mpn_add(sum, sum, static_cast<mp_size_t>(words_ - word), slice.get_mpz_t()->_mp_d, size);
  }

  void finish(size_t e, mpz_class& out) const {
    const mp_limb_t* const plus = &sums_[2 * e * words_];
    __mpz_struct a;
    __mpz_struct b;
    const auto size = static_cast<mp_size_t>(words_);
    mpz_sub(out.get_mpz_t(), mpz_roinit_n(&a, plus, size), mpz_roinit_n(&b, plus + words_, size));
  }

 private:
  size_t words_;
  std::vector<mp_limb_t> sums_;
};

}  // namespace

Residues forward_slices(const SystemPtr& system, std::span<const mpz_class> values, size_t slices,
                        size_t width) {
  if (slices == 1) return forward_integers(system, values);
  const size_t stride = coefficient_stride(values.size(), slices);
  const size_t words = width / GMP_NUMB_BITS;
  return forward_integers(
      system, slices * stride, [&](size_t place, mpz_class& slice) -> const mpz_class& {
        const size_t s = static_cast<std::uint32_t>(place) / static_cast<std::uint32_t>(stride);
        const size_t e = place - s * stride;
        if (e >= values.size() || mpz_size(values[e].get_mpz_t()) <= s * words) return slice = 0;
        for (size_t w = 0; w < words + 8; w += 8)
          prefetch_words(values, e, s * words + std::min(w, words - 1));
        const mpz_srcptr x = values[e].get_mpz_t();
        const auto length = static_cast<mp_size_t>(std::min(words, mpz_size(x) - s * words));
        __mpz_struct view;
        mpz_set(slice.get_mpz_t(), mpz_roinit_n(&view, x->_mp_d + s * words, mpz_sgn(x) * length));
        return slice;
      });
}

void reverse_slices(const Residues& sums, size_t slices, size_t width, std::span<mpz_class> out) {
  if (slices == 1) return reverse_integers(sums, out);
  const Base& base = base_of(sums);
  const size_t stride = coefficient_stride(out.size(), slices);
  const size_t words = width / GMP_NUMB_BITS;
  const size_t run = 2 * max_lanes;
  const double work = 2 * table_work(base.size()) * static_cast<double>(sums.count());
  parallel_for(ceil_div(out.size(), run), work, [&](size_t task) {
    const size_t count = std::min(run, out.size() - task * run);
    Joiner joiner(count, (slices - 1) * words + mpz_size(base.range().get_mpz_t()) + 1);
    const std::span<mpz_class> values = out.subspan(task * run, count);
    for (size_t s = 0; s < slices; ++s) {
      const size_t next =
          s + 1 < slices ? (s + 1) * stride + task * run : (task + team_size()) * run;
      if (next + run <= sums.count())
        LookAhead::current().expect({sums.data() + next, sums.stride(), base.size(), run});
      reverse_block(base, planes(sums).entries(s * stride + task * run, count), values);
      for (size_t e = 0; e < count; ++e) joiner.add(e, values[e], s * words);
    }
    for (size_t e = 0; e < count; ++e) joiner.finish(e, values[e]);
  });
}

}  // namespace sunzi::detail
