// The command itself, from two CSV files to a third, beside the product in residues.
#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <random>

#include "operands.hpp"
#include "suites.hpp"

namespace sunzi::bench {
namespace {

namespace fs = std::filesystem;
using std::size_t;
using Arguments = std::vector<std::string>;

void run_to_end(Arguments arguments, const fs::path& output) {
  std::vector<char*> words;
  for (std::string& word : arguments) words.push_back(word.data());
  words.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT,
                                   0600);
  pid_t child = 0;
  int status = 0;
  const int failure = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0 || waitpid(child, &status, 0) != child || status != 0)
    throw std::runtime_error("could not run " + arguments[0]);
}

/// Two n×n files of numbers such as -4.2517e-2, whose exponents are uniform over `spread` orders.
class FileJob {
 public:
  FileJob(size_t n, size_t digits, size_t spread) : digits_(digits) {
    std::string name = fs::temp_directory_path() / "sunzi-bench-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    folder_ = name;
    std::mt19937_64 random(1);
    std::vector<mpq_class> last_row;
    for (const char* const file : {"a.csv", "b.csv"}) {
      std::ofstream out(folder_ / file);
      const bool first = last_row.empty();
      for (size_t e = 0; e < n * n; ++e) {
        std::string text = fmt::format("{}{}.", random() % 2 == 0 ? "" : "-", 1 + random() % 9);
        for (size_t d = 1; d < digits; ++d) text += static_cast<char>('0' + random() % 10);
        text += fmt::format("e-{}", random() % spread);
        out << text << ((e + 1) % n == 0 ? '\n' : ',');
        if (first && e / n == n - 1) last_row.push_back(to_mpq(Rational(text)));
        if (!first && e % n == n - 1) last_entry_ += last_row[e / n] * to_mpq(Rational(text));
      }
    }
  }
  FileJob(const FileJob&) = delete;
  FileJob& operator=(const FileJob&) = delete;
  ~FileJob() { fs::remove_all(folder_); }

  /// Each run makes a new file: as its standard output, or with -o, which also waits for the disk.
  Contender contender(size_t digits, int threads = 1, bool by_option = false) {
    const auto run = [=, this] {
      Arguments arguments = command(digits, threads);
      const fs::path file = result(++results_);
      if (by_option) arguments.insert(arguments.end(), {"-o", file});
      run_to_end(arguments, by_option ? "/dev/null" : file);
    };
    const auto check = [=, this] {
      const RationalMatrix c = read_matrix(result(results_));
      require_agreement(c(c.rows() - 1, c.columns() - 1) == from_mpq(last_entry_).to_string(digits),
                        "the file");
    };
    const auto tidy = [this] {
      for (; results_ > 0; --results_) fs::remove(result(results_));
    };
    return {"file to file", run, false, check, tidy};
  }

  /// By GNU time: a child of this process would start with this one's peak.
  [[nodiscard]] double peak_megabytes() const {
    Arguments timed{"time", "-f", "%M", "-o", folder_ / "peak"};
    for (const std::string& word : command(digits_, 1)) timed.push_back(word);
    run_to_end(timed, folder_ / "c.csv");
    double kibibytes = 0;
    std::ifstream(folder_ / "peak") >> kibibytes;
    return kibibytes * 1024 / 1e6;
  }

 private:
  [[nodiscard]] Arguments command(size_t digits, int threads) const {
    return {
        SUNZI_COMMAND,          "matmul",    folder_ / "a.csv",      folder_ / "b.csv", "--digits",
        std::to_string(digits), "--threads", std::to_string(threads)};
  }
  [[nodiscard]] fs::path result(size_t number) const {
    return folder_ / fmt::format("c{}.csv", number);
  }

  size_t digits_;
  fs::path folder_;
  mpq_class last_entry_;
  size_t results_ = 0;
};

void bench_sizes(const std::vector<Cell>& cells) {
  fmt::print(
      "| n | digits | in residues, ms | file to file, ms | ratio | peak, MB | two threads' gain | "
      "with -o, ratio | two threads' gain |\n| --- | --- | --- | --- | --- | --- | --- | --- | --- "
      "|\n");
  for (const Cell cell : cells) {
    const auto digits = static_cast<size_t>(static_cast<double>(cell.bits) * 0.30103);
    FileJob job(cell.n, digits, 3);
    const Matrix a = random_matrix(cell.n, cell.bits, 1);
    const Matrix b = random_matrix(cell.n, cell.bits, 2);
    Matrix c = a * b;
    std::vector<Contender> contenders{{"residues", [&] { c = a * b; }},
                                      job.contender(digits),
                                      job.contender(digits, 2),
                                      job.contender(digits, 1, true),
                                      job.contender(digits, 2, true)};
    race(contenders);
    const auto ms = [&](size_t i) { return 1e3 * contenders[i].seconds; };
    fmt::print("| {} | {} | {:.4g} | {:.4g} | {:.2f}× | {:.0f} | {:.2f}× | {:.2f}× | {:.2f}× |\n",
               cell.n, digits, ms(0), ms(1), ms(1) / ms(0), job.peak_megabytes(), ms(1) / ms(2),
               ms(3) / ms(0), ms(3) / ms(4));
  }
}

void bench_spreads() {
  constexpr size_t n = 512;
  fmt::print(
      "\n| digits in the files | orders of magnitude | to 30 digits, ms | of the first |\n| --- | "
      "--- | --- | --- |\n");
  for (const size_t digits : {30U, 77U}) {
    FileJob even(n, digits, 3);
    FileJob spread(n, digits, 150);
    std::vector contenders{even.contender(30), spread.contender(30)};
    race(contenders);
    for (size_t i = 0; i < 2; ++i) {
      fmt::print("| {} | {} | {:.4g} | {:.2f}× |\n", digits, i == 0 ? 3 : 150,
                 1e3 * contenders[i].seconds, contenders[i].seconds / contenders[0].seconds);
    }
  }
}

}  // namespace

void bench_files(std::vector<Cell> cells) {
  if (!cells.empty()) return bench_sizes(cells);
  bench_sizes({{162, 256}, {512, 256}, {1620, 256}, {632, 57}, {2000, 57}});
  bench_spreads();
}

}  // namespace sunzi::bench
