// A fatal signal removes the temporary file and then ends the program, as that signal.
#pragma once

#include <csignal>

namespace huff::cli {

void install_signal_handlers();

/// Sets the file to remove, or none. The string must last until the next call.
void remove_on_signal(const char* path);

[[noreturn]] void die_by(int signal);

/// Holds signals back while a file and remove_on_signal disagree.
class SignalsHeld {
 public:
  SignalsHeld();
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld();

 private:
  sigset_t before_{};
};

}  // namespace huff::cli
