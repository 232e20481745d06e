// Ctrl-C marks the unfinished files for deletion, and then ends the program, which closes them.
#pragma once

#include "cli/system/signals.hpp"
#include "text/system/windows/win32.hpp"

namespace huff::cli {

/// Ctrl-C waits for as long as any thread has one. Do not nest these.
class SignalsHeld {
 public:
  SignalsHeld();
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  /// Does not return if Ctrl-C came meanwhile.
  ~SignalsHeld();
};

/// The file must stay open until it is given to keep_on_signal.
void remove_on_signal(HANDLE file, const SignalsHeld& held);
void keep_on_signal(HANDLE file, const SignalsHeld& held);

/// It is set once a stop is requested.
[[nodiscard]] HANDLE stop_event();

}  // namespace huff::cli
