// mpirun sunzi-mpi matmul|power …: the first rank reads the arguments and the files, and writes.
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "front/matmul_arguments.hpp"
#include "front/matrix_job.hpp"
#include "front/proven.hpp"
#include "front/terminal.hpp"
#include "io/readers.hpp"
#include "io/row_reader.hpp"
#include "io/row_writer.hpp"
#include "product/exacts_product.hpp"
#include "sunzi/threads.hpp"
#include "team.hpp"

namespace sunzi::cli {
namespace {

using cluster::Team;

using detail::Exacts;

/// Factors are dealt as they are read, and complex ones as the real matrices of their cells.
struct TeamMatmul {
  using Pieces = std::function<std::optional<Exacts>()>;
  /// Ends a product that took its factors for real.
  struct LateComplex {};

  std::vector<std::string> files;
  bool exact = false;
  MatrixJob job;
  std::map<std::string, Exacts> piped;

  /// What can be read only once is held whole.
  Pieces open(const std::string& name, bool quietly) {
    ReadOptions options = job.read_options(name);
    if (std::error_code unknown;
        name != "-" && std::filesystem::is_regular_file(detail::Located(name).file, unknown)) {
      if (quietly) options.notify = nullptr;
      return
          [reader = std::make_shared<detail::RowReader>(name, options)] { return reader->next(); };
    }
    if (!piped.contains(name)) piped[name] = detail::read_file(name, options);
    return
        [rest = std::optional(piped[name])]() mutable { return std::exchange(rest, std::nullopt); };
  }

  void multiply(Team& team, std::size_t parts, std::size_t told) {
    Sides last;
    for (std::size_t i = 0; i < files.size(); ++i) {
      const Pieces pieces = open(files[i], i < told);
      opened = i + 1;
      bool late = false;
      const auto source = [&]() -> std::optional<RationalMatrix> {
        std::optional<Exacts> piece = pieces();
        late = piece && piece->parts() > parts;
        if (!piece || late) return std::nullopt;
        return parts == 1 ? piece->take() : i == 0 ? cells_of(*piece) : blocks_of(*piece);
      };
      const Sides dealt = i == 0 ? team.deal_first(source) : team.deal_next(source);
      if (late) throw LateComplex();
      const Sides before =
          std::exchange(last, {dealt.first / (i == 0 ? 1 : parts), dealt.second / parts});
      if (i == 0) continue;
      require_factors(files[i - 1], before, files[i], last);
      team.multiply();
    }
  }

  void run(Team& team) {
    const std::size_t digits = job.digits_or_all(exact);
    job.prepare(files);
    team.share_settings();
    bool complex = false;
    try {
      multiply(team, 1, 0);
    } catch (const LateComplex&) {
      complex = true;
      multiply(team, 2, opened);
    }
    detail::RowWriter writer(job.file_format(), digits, job.file(), print);
    team.collect_product(
        job.file_format() == detail::FileFormat::npy ? all_digits : digits,
        [&](RationalMatrix rows) {
          writer.write(complex ? detail::from_cells(rows) : Exacts(std::move(rows)));
        });
    writer.finish();
    job.commit(writer.warning());
  }

  std::size_t opened = 0;
};

void add_team_commands(Command root, Team& team, bool& traffic) {
  root.flag("--traffic", traffic, "Report the bytes that were exchanged, and the peak memory");
  const auto state = std::make_shared<TeamMatmul>();
  Command command = add_matmul_arguments(root, state->files, state->exact, state->job);
  command.run([state, &team] { state->run(team); });
  add_proven(root, detail::function_named("power"), [&team](detail::Request& request) {
    team.share_settings();
    const mpq_class k = checked_exponent(request.exponent);
    if (k.get_den() != 1)
      throw UsageError("sunzi-mpi takes whole powers only; sunzi takes fractions too");
    return std::vector{team.power(request.inputs[0], k.get_num().get_si(), request.goal)};
  });
}

/// Unless told otherwise, the ranks on one machine share its processors.
void share_processors() {
  MPI_Comm machine = MPI_COMM_NULL;
  int neighbours = 1;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &neighbours);
  MPI_Comm_free(&machine);
  if (std::getenv("OMP_NUM_THREADS") != nullptr) return;
  const unsigned share = std::thread::hardware_concurrency() / static_cast<unsigned>(neighbours);
  set_threads(std::clamp(share, 1U, static_cast<unsigned>(detail::thread_count())));
}

int run_team(int argc, char** argv) {
  share_processors();
  Team team(MPI_COMM_WORLD);
  int status = 0;
  team.run([&] {
    bool wanted = false;
    status = run_program("sunzi-mpi", argc, argv,
                         [&](Command root) { add_team_commands(root, team, wanted); });
    if (!wanted || status != 0) return;
    const cluster::Traffic total = team.traffic();
    tell(fmt::format(
        "sent {:.0f} bytes of digits and {:.0f} of numbers; the largest rank took {:.0f} bytes",
        total.digit_bytes, total.number_bytes, total.peak_memory));
  });
  return status;
}

}  // namespace
}  // namespace sunzi::cli

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  const int status = sunzi::cli::run_team(argc, argv);
  MPI_Finalize();
  return status;
}
