// Standard output and standard error.
#pragma once

#include <string_view>

namespace sunzi::cli {

/// To standard output. Throws std::system_error.
void print(std::string_view text);
void flush_output();

/// One line on standard error.
void report(std::string_view line);
/// The same, after "sunzi: ".
void tell(std::string_view message);

/// Shows the progress of long operations from now on, if standard error is a terminal.
void watch_progress();
void clear_progress();

}  // namespace sunzi::cli
