#ifndef _WIN32

#include "cli/system/process.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>

#include "cli/system/file.hpp"
#include "text/system.hpp"

namespace huff::cli {

void occupy_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // In the wrong direction, so that using it is an error and not a silent loss.
    const int flags = descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY;
    if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", flags) != descriptor) {
      fail_with_last_error("/dev/null", "open");
    }
  }
}

std::uint64_t open_file_limit() {
  rlimit descriptors{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_NOFILE, &descriptors);
  return descriptors.rlim_cur;
}

bool terminal_can_redraw() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void redraw_line(std::string_view line) {
  constexpr std::string_view kEraseToEnd = "\x1b[K";
  text::write_to_standard_error(std::string("\r").append(line).append(kEraseToEnd));
}

}  // namespace huff::cli

#endif
