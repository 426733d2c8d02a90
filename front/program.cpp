// Runs a subcommand, and turns errors into messages and exit statuses.
#include <gmp.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <string>
#include <system_error>

#include "command.hpp"
#include "support/memory.hpp"
#include "terminal.hpp"

namespace sunzi::cli {
namespace {

/// GMP cannot throw, and would abort. An unfinished output file has no name yet, so none is left.
void* or_exit(void* memory) {
  if (memory != nullptr) return memory;
  std::fputs("sunzi: out of memory\n", stderr);
  std::_Exit(1);
}

}  // namespace

int run_program(const std::string& name, int argc, const char* const* argv,
                const std::function<void(Command)>& add_commands) {
  // As errors of the write that causes them, these leave no unfinished file behind.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  setenv("OPENBLAS_NUM_THREADS", "1", 1);  // its own threads would only wait
  mp_set_memory_functions(
      [](std::size_t size) { return or_exit(std::malloc(size)); },
      [](void* old, std::size_t, std::size_t size) { return or_exit(std::realloc(old, size)); },
      nullptr);
  try {
    dispatch(name, argc, argv, add_commands);
    clear_progress();
    flush_output();
    return 0;
  } catch (const UsageError& error) {
    tell(std::string(error.what()) + "\nRun with --help for the usage.");
    return 2;
  } catch (const std::bad_alloc&) {
    tell(detail::out_of_memory());
  } catch (const std::system_error& error) {
    // A reader that has seen enough, such as head, needs no message.
    if (error.code() != std::errc::broken_pipe) tell(error.what());
  } catch (const std::exception& error) {
    tell(error.what());
  }
  return 1;
}

}  // namespace sunzi::cli
