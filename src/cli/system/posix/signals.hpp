// A fatal signal removes the temporary files that have names, and then ends the program, as that
// signal.
#pragma once

#include <csignal>

#include "cli/system/signals.hpp"

namespace huff::cli {

[[noreturn]] void die_by(int signal);

/// Holds signals back, on every thread, while the files on disk and the list of those to remove
/// disagree. Do not nest these.
class SignalsHeld {
 public:
  SignalsHeld();
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld();

 private:
  sigset_t before_{};
};

/// For poll: it becomes readable once a stop is requested. It is -1 until the first PostponedStop.
[[nodiscard]] int stop_descriptor();

/// The string must last until the same pointer is given to keep_on_signal.
void remove_on_signal(const char* path, const SignalsHeld& held);
void keep_on_signal(const char* path, const SignalsHeld& held);

}  // namespace huff::cli
