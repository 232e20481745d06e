#ifdef _WIN32

#include "cli/system/windows/signals.hpp"

#include <array>
#include <atomic>
#include <cstdlib>
#include <shared_mutex>

#include "cli/system/windows/handles.hpp"

namespace huff::cli {
namespace {

enum class Stop { at_once, postponed, requested };
std::atomic<Stop> stop_state = Stop::at_once;
std::atomic<bool> is_dying;

constexpr DWORD kMillisecondsToStop = 5000;
// Windows kills a program five seconds after its console is closed, and we have to clean up first.
constexpr DWORD kMillisecondsToStopAfterClose = 4000;
constexpr DWORD kMillisecondsToStopAfterRepeat = 1000;

std::array<std::atomic<HANDLE>, kMaxFilesAtOnce> files_to_remove;

void replace_file(HANDLE old_file, HANDLE new_file) {
  for (std::atomic<HANDLE>& slot : files_to_remove) {
    HANDLE expected = old_file;
    if (slot.compare_exchange_strong(expected, new_file)) return;
  }
}

/// Never destroyed, since the handler can run while the program exits.
std::shared_mutex& holders() {
  static auto* const kMutex = new std::shared_mutex;
  return *kMutex;
}

/// Each event gets a new thread for this: Ctrl-C, Ctrl-Break, and the closing of the console.
BOOL WINAPI on_console_event(DWORD event) {
  Stop state = Stop::postponed;
  if (stop_state.compare_exchange_strong(state, Stop::requested)) {
    SetEvent(stop_event());
    Sleep(event == CTRL_CLOSE_EVENT ? kMillisecondsToStopAfterClose : kMillisecondsToStop);
  } else if (state == Stop::requested) {
    Sleep(kMillisecondsToStopAfterRepeat);
  }
  stop_as_requested();
}

}  // namespace

void install_signal_handlers() { SetConsoleCtrlHandler(on_console_event, TRUE); }

SignalsHeld::SignalsHeld() { holders().lock_shared(); }

// To go on would be to race the handler. We could exit with 0 after Ctrl-C, and Wine can hang if it
// ends a thread that is busy.
SignalsHeld::~SignalsHeld() {
  holders().unlock_shared();
  if (is_dying) Sleep(INFINITE);
}

void remove_on_signal(HANDLE file, const SignalsHeld& /*held*/) { replace_file(nullptr, file); }

void keep_on_signal(HANDLE file, const SignalsHeld& /*held*/) { replace_file(file, nullptr); }

HANDLE stop_event() {
  static auto* const kEvent = CreateEventW(nullptr, TRUE, FALSE, nullptr);
  return kEvent;
}

PostponedStop::PostponedStop() { stop_state = Stop::postponed; }

PostponedStop::~PostponedStop() {
  Stop state = Stop::postponed;
  if (!stop_state.compare_exchange_strong(state, Stop::at_once) && is_stop_requested())
    stop_as_requested();
}

bool is_stop_requested() { return stop_state == Stop::requested; }

// The status is that of any program that Ctrl-C has ended, so that a batch file stops too.
void stop_as_requested() {
  is_dying = true;
  holders().lock();
  for (HANDLE file : files_to_remove) {
    if (file != nullptr) set_doomed(file, true);
  }
  TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
  std::abort();
}

}  // namespace huff::cli

#endif
