// A fatal signal, or Ctrl-C on Windows, ends the program and leaves no unfinished file behind.
#pragma once

namespace huff::cli {

/// Each of this many threads can have one file to remove.
inline constexpr unsigned kMaxFilesAtOnce = 64;

void install_signal_handlers();

/// While one exists, Ctrl-C, SIGTERM and SIGHUP only request a stop, so that the program can first
/// write what it holds. It dies by that signal at stop_as_requested, when this is destroyed, or
/// after a few seconds, since a write can block for ever. Make one at a time.
class PostponedStop {
 public:
  PostponedStop();
  PostponedStop(const PostponedStop&) = delete;
  PostponedStop& operator=(const PostponedStop&) = delete;
  ~PostponedStop();
};

[[nodiscard]] bool is_stop_requested();
[[noreturn]] void stop_as_requested();

}  // namespace huff::cli
