#include "apps/complex_fir.hpp"

#include "catalogue/public.hpp"

namespace sunzi {

std::vector<Fir> detail::filters_of(const Exacts& taps) {
  std::vector<Fir> filters;
  for (std::size_t p = 0; p < taps.parts(); ++p)
    filters.insert(filters.end(), 2, Fir(taps.part(p)));
  return filters;
}

detail::Exacts detail::filtered(std::span<Fir> filters, const Exacts& samples) {
  const auto by_part = [&](std::size_t tap) {
    return Exacts::of_parts(samples.parts(),
                            [&](std::size_t p) { return filters[2 * tap + p](samples.part(p)); });
  };
  Exacts first = by_part(0);
  if (filters.size() == 2) return first;
  const Exacts second = with_parts(by_part(1), 2);
  return first + Exacts::joined(-second.only(1), second.only(0));
}

ComplexFir::ComplexFir(const ComplexMatrix& taps)
    : filters_(detail::filters_of(simplest(detail::exacts_of(taps)))) {}

ComplexMatrix ComplexFir::operator()(const ComplexMatrix& samples) {
  return complex_of(detail::filtered(filters_, detail::exacts_of(samples)));
}

}  // namespace sunzi
