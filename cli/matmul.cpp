// sunzi matmul A B [C…]
#include "product/matmul.hpp"
#include "commands.hpp"
#include "front/matmul_arguments.hpp"
#include "front/terminal.hpp"
#include "io/row_writer.hpp"
#include "product/exacts_product.hpp"

namespace sunzi::cli {
namespace {

struct Matmul {
  std::vector<std::string> files;
  bool exact = false;
  MatrixJob job;

  void run() {
    const std::size_t digits = job.digits_or_all(exact);
    const std::vector<detail::Exacts> factors = job.start(files);
    for (std::size_t i = 1; i < factors.size(); ++i) {
      const detail::Exacts& a = factors[i - 1];
      const detail::Exacts& b = factors[i];
      require_factors(files[i - 1], {a.rows(), a.columns()}, files[i], {b.rows(), b.columns()});
    }
    using detail::Pieces;
    detail::RowWriter writer(job.file_format(), digits, job.file(), print);
    const std::size_t kept = job.file_format() == detail::FileFormat::npy ? all_digits : digits;
    if (std::ranges::count(factors, 2U, &detail::Exacts::parts) > 0) {
      writer.write(product_of_all(factors, kept));
    } else {
      std::vector<detail::PackedView> views;
      views.reserve(factors.size());
      for (const detail::Exacts& factor : factors) views.emplace_back(factor.part(0));
      chain_product(views, kept, writer.streams() ? Pieces::small : Pieces::one,
                    [&](RationalMatrix rows) { writer.write(std::move(rows)); });
    }
    writer.finish();
    job.commit(writer.warning());
  }
};

}  // namespace

void add_matmul(Command root) {
  const auto state = std::make_shared<Matmul>();
  add_matmul_arguments(root, state->files, state->exact, state->job).run([state] { state->run(); });
}

}  // namespace sunzi::cli
