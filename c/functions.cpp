// The functions of sunzi.h.
#include "arguments.hpp"
#include "catalogue/catalogue.hpp"
#include "foreign/gemm.hpp"
#include "sunzi/threads.hpp"

namespace sunzi::c {
namespace {

using detail::Exacts;
using detail::ForeignView;
using detail::Target;
using std::size_t;

ForeignView operand(char op, const sunzi_matrix* matrix, std::string_view name) {
  if (op == 'N' || op == 'n') return input(matrix, name);
  ForeignView view = input(matrix, name).transposed();
  view.conjugated = op == 'C' || op == 'c';
  if (!view.conjugated && op != 'T' && op != 't')
    throw std::invalid_argument(fmt::format("the op of {} must be 'N', 'T' or 'C'", name));
  return view;
}

Exacts factor(const void* number, const ForeignView& like, int otherwise) {
  if (number == nullptr) return RationalMatrix{{otherwise}};
  return detail::read_finite(
      {static_cast<std::byte*>(const_cast<void*>(number)), like.type, like.parts, 1, 1, 0, 0});
}

ForeignView square(const sunzi_matrix* matrix) {
  const ForeignView a = input(matrix, "A");
  if (a.rows != a.columns)
    throw std::invalid_argument(fmt::format("A is {}x{}, and must be square", a.rows, a.columns));
  return a;
}

using Results = std::vector<std::optional<ForeignView>>;

std::optional<ForeignView> optional_output(const sunzi_matrix* matrix, std::string_view name,
                                           size_t rows, size_t columns) {
  return matrix == nullptr ? std::nullopt : std::optional(output(matrix, name, rows, columns));
}

std::vector<Target> formats_of(const Results& results) {
  std::vector<Target> all;
  for (const std::optional<ForeignView>& view : results) {
    for (const Target& target : view ? targets_of(*view) : std::vector<Target>()) {
      if (std::ranges::find(all, target) == all.end()) all.push_back(target);
    }
  }
  // The order of values that round alike depends on the format.
  if (all.size() > 1 && results.size() > 1)
    throw std::invalid_argument("all results of this function need one type and precision");
  return all.empty() ? std::vector{Target::binary(2)} : all;
}

/// Runs a function of the catalogue once for each format among its results, and then writes them.
void run(std::string_view name, const std::vector<Exacts>& inputs, const Results& results) {
  const detail::Function& function = detail::function_named(name);
  const std::vector<Target> targets = formats_of(results);
  std::vector<std::vector<Exacts>> found;
  for (const Target& target : targets) {
    const bool whole = target.bits == detail::integer_precision;
    if (whole && function.results == detail::Function::Results::rounded)
      throw std::invalid_argument("these results are not rational, so they cannot be mpz_t");
    if (!whole && target.digits > detail::most_digits)
      throw std::length_error("a result may have at most 332,192 bits");
    detail::Request request{inputs, {whole ? Target(all_digits) : target}};
    for (size_t k = 0; k < results.size(); ++k) request.wanted.at(k) = results[k].has_value();
    found.push_back(function.run(request));
    if (!request.verdict.empty()) throw Defective(request.verdict);
    for (size_t k = 0; k < results.size(); ++k) {
      if (results[k] && results[k]->parts < simplest(found.back()[k]).parts())
        throw std::invalid_argument("a result is complex, and the matrix for it is real");
    }
    for (const std::string& caveat : caveats(request.goal))
      message() += (message().empty() ? "" : "; ") + caveat;
  }
  for (size_t t = 0; t < targets.size(); ++t) {
    for (size_t k = 0; k < results.size(); ++k) {
      if (results[k])
        write_rows(found[t][k], *results[k], 0, targets.size() > 1 ? &targets[t] : nullptr);
    }
  }
}

}  // namespace
}  // namespace sunzi::c

using namespace sunzi::c;

int sunzi_gemm(char op_a, char op_b, const void* alpha, const sunzi_matrix* a,
               const sunzi_matrix* b, const void* beta, const sunzi_matrix* c) {
  return status_of([&] {
    const ForeignView left = operand(op_a, a, "A");
    const ForeignView right = operand(op_b, b, "B");
    const ForeignView sums = output(c, "C", left.rows, right.columns);
    gemm(factor(alpha, sums, 1), left, right, factor(beta, sums, 0), sums);
  });
}

int sunzi_solve(const sunzi_matrix* a, const sunzi_matrix* b, const sunzi_matrix* x) {
  return status_of([&] {
    const ForeignView matrix = square(a);
    const ForeignView sides = input(b, "B");
    const Results results{output(x, "X", matrix.rows, sides.columns)};
    run("solve", {read_finite(matrix), read_finite(sides)}, results);
  });
}

int sunzi_inverse(const sunzi_matrix* a, const sunzi_matrix* x) {
  return status_of([&] {
    const ForeignView matrix = square(a);
    const Results results{output(x, "X", matrix.rows, matrix.rows)};
    run("inv", {read_finite(matrix)}, results);
  });
}

int sunzi_determinant(const sunzi_matrix* a, const sunzi_matrix* determinant) {
  return status_of([&] {
    const Results results{output(determinant, "the determinant", 1, 1)};
    run("det", {read_finite(square(a))}, results);
  });
}

int sunzi_cholesky(const sunzi_matrix* a, const sunzi_matrix* l) {
  return status_of([&] {
    const ForeignView matrix = square(a);
    const Results results{output(l, "L", matrix.rows, matrix.rows)};
    run("cholesky", {read_finite(matrix, sunzi::detail::Triangle::lower)}, results);
  });
}

int sunzi_eig(const sunzi_matrix* a, const sunzi_matrix* values, const sunzi_matrix* vectors) {
  return status_of([&] {
    const ForeignView matrix = square(a);
    const Results results{output(values, "values", matrix.rows, 1),
                          optional_output(vectors, "vectors", matrix.rows, matrix.rows)};
    run("eig", {read_finite(matrix)}, results);
  });
}

int sunzi_svd(const sunzi_matrix* a, const sunzi_matrix* u, const sunzi_matrix* values,
              const sunzi_matrix* vh) {
  return status_of([&] {
    const ForeignView matrix = input(a, "A");
    const size_t thin = std::min(matrix.rows, matrix.columns);
    const Results results{output(values, "values", thin, 1),
                          optional_output(u, "U", matrix.rows, thin),
                          optional_output(vh, "Vh", thin, matrix.columns)};
    run("svd", {read_finite(matrix)}, results);
  });
}

const char* sunzi_message() { return message().c_str(); }

void sunzi_set_threads(unsigned count) { sunzi::set_threads(std::min(count, 4096U)); }
