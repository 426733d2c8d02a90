// mpirun sunzi-mpi matmul|power …: the first rank reads the arguments and the files, and writes.
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "front/matmul_arguments.hpp"
#include "front/matrix_job.hpp"
#include "front/proven.hpp"
#include "front/terminal.hpp"
#include "io/row_reader.hpp"
#include "io/row_writer.hpp"
#include "sunzi/threads.hpp"
#include "team.hpp"

namespace sunzi::cli {
namespace {

using cluster::Team;

/// Factors are dealt as they are read.
struct TeamMatmul {
  std::vector<std::string> files;
  bool exact = false;
  MatrixJob job;
  std::map<std::string, RationalMatrix> piped;

  cluster::RowSource read(const std::string& name) {
    std::error_code unknown;
    const bool once = name == "-" || !std::filesystem::is_regular_file(name, unknown);
    if (!once || std::ranges::count(files, name) == 1) {
      return [reader = std::make_shared<detail::RowReader>(name, job.read_options(name))] {
        return reader->next();
      };
    }
    if (!piped.contains(name)) piped[name] = read_matrix(name, job.read_options(name));
    return cluster::in_one_piece(piped[name]);
  }

  void run(Team& team) {
    const std::size_t digits = job.digits_or_all(exact);
    job.prepare(files);
    team.share_settings();
    Sides last = team.deal_first(read(files[0]));
    for (std::size_t i = 1; i < files.size(); ++i) {
      const Sides before = std::exchange(last, team.deal_next(read(files[i])));
      require_factors(files[i - 1], before, files[i], last);
      team.multiply();
    }
    detail::RowWriter writer(job.file_format(), digits, job.file(), print);
    team.collect_product(job.file_format() == detail::FileFormat::npy ? all_digits : digits,
                         [&](RationalMatrix rows) { writer.write(std::move(rows)); });
    writer.finish();
    job.commit(writer.warning());
  }
};

void add_team_commands(Command root, Team& team, bool& traffic) {
  root.flag("--traffic", traffic, "Report the bytes that were exchanged, and the peak memory");
  const auto state = std::make_shared<TeamMatmul>();
  Command command = add_matmul_arguments(root, state->files, state->exact, state->job);
  command.run([state, &team] { state->run(team); });
  add_proven(root, detail::function_named("power"), [&team](detail::Call& call) {
    team.share_settings();
    return std::vector{team.power(call.inputs[0], whole_exponent(call.exponent), call.goal)};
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
