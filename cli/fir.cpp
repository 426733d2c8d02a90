// sunzi fir TAPS SIGNAL
#include "apps/complex_fir.hpp"
#include "commands.hpp"
#include "front/matrix_job.hpp"
#include "front/terminal.hpp"
#include "io/readers.hpp"
#include "io/row_reader.hpp"
#include "io/row_writer.hpp"
#include "support/progress.hpp"

namespace sunzi::cli {
namespace {

struct Filter {
  std::string taps;
  std::string signal;
  bool exact = false;
  MatrixJob job;

  void run() {
    const std::size_t digits = job.digits_or_all(exact);
    if (taps == "-" && signal == "-")
      throw UsageError("only one of the taps and the signal can be standard input");
    job.prepare(std::array{taps, signal});
    std::vector<Fir> filters = filters_of(detail::read_file(taps, job.read_options(taps)));
    detail::RowReader reader(signal, job.read_options(signal));
    detail::RowWriter writer(job.file_format(), digits, job.file(), print);
    const detail::Watcher watcher = std::exchange(detail::progress().watcher, nullptr);
    std::size_t rows = 0;
    std::size_t channels = 0;
    std::size_t parts = 1;
    while (const auto samples = reader.next()) {
      if (samples->parts() > std::exchange(parts, samples->parts()) && rows > 0 &&
          filters.size() == 2 && writer.streams())
        tell(
            "the signal is complex only from here on, so the earlier outputs have no imaginary "
            "part");
      writer.write(filtered(filters, *samples));
      writer.flush();
      flush_output();
      rows += samples->rows();
      channels = samples->columns();
      if (watcher && job.file() != nullptr && reader.done() > 0)
        watcher("filtering", reader.done());
    }
    writer.finish();
    job.commit(writer.warning());
    if (rows == 1 && channels > 1)
      tell("the signal is one row, so it was taken as one sample of many channels");
  }
};

}  // namespace

void add_fir(Command root) {
  const auto state = std::make_shared<Filter>();
  Command command = root.subcommand("fir", "Filter a signal exactly, and round each output once");
  command.text("taps", state->taps, "A row or a column of taps, or a column for each channel");
  command.text("signal", state->signal,
               "The samples, one channel to a column; - is standard input");
  command.flag("--exact", state->exact, "Print the exact decimal, or p/q if there is none");
  state->job.add_options(command);
  command.run([state] { state->run(); });
}

}  // namespace sunzi::cli
