#ifdef _WIN32

#include "cli/system/process.hpp"

#include <algorithm>

#include "text/escape.hpp"
#include "text/system.hpp"
#include "text/system/windows/win32.hpp"

namespace huff::cli {

// A standard handle that is missing is null, and no file gets that value.
void occupy_standard_descriptors() {}

std::uint64_t open_file_limit() { return std::uint64_t{1} << 24; }

// It takes the width, which a handle that only writes does not tell.
bool terminal_can_redraw() {
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  return GetConsoleScreenBufferInfo(GetStdHandle(STD_ERROR_HANDLE), &screen) != 0;
}

std::size_t terminal_columns() {
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (GetConsoleScreenBufferInfo(GetStdHandle(STD_ERROR_HANDLE), &screen) == 0) return 80;
  return static_cast<std::size_t>(std::max(1, screen.srWindow.Right - screen.srWindow.Left + 1));
}

// With spaces, since a console obeys escape sequences only in a mode that would outlast us.
void redraw_line(std::string_view line) {
  const std::size_t width = terminal_columns() - 1;
  const std::size_t rest = width - std::min(width, text::display_width(line));
  text::write_to_standard_error(
      std::string("\r").append(line).append(rest, ' ').append(line.empty() ? "\r" : ""));
}

}  // namespace huff::cli

#endif
