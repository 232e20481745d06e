#include "cli/system/signals.hpp"

#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include <array>
#include <atomic>

#include "cli/system/platform.hpp"

namespace huff::cli {
namespace {

std::array<std::atomic<const char*>, kMaxFilesAtOnce> paths_to_remove;

// A mask holds signals back on one thread only. So a handler on another sets `is_dying` and waits
// for the holders, while a thread that wants to hold counts itself and then looks at `is_dying`.
// One of the two always sees the other.
std::atomic<bool> is_dying;
std::atomic<unsigned> holders;
thread_local bool is_holder = false;

void block_all_signals(sigset_t* before) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, before);
}

[[noreturn]] void wait_for_death() {
  while (true) pause();
}

void replace_path(const char* old_path, const char* new_path) {
  for (std::atomic<const char*>& slot : paths_to_remove) {
    const char* expected = old_path;
    if (slot.compare_exchange_strong(expected, new_path)) return;
  }
}

}  // namespace

// This is the handler too, so it makes only async-signal-safe calls.
void die_by(int signal) {
  block_all_signals(nullptr);
  if (is_holder) --holders;  // abort() gets through any mask
  if (is_dying.exchange(true)) wait_for_death();
  while (holders > 0) poll(nullptr, 0, 1);
  for (const char* path : paths_to_remove) {
    if (path != nullptr) unlink(path);
  }
  std::signal(signal, SIG_DFL);
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signal);
  pthread_sigmask(SIG_UNBLOCK, &set, nullptr);
  raise(signal);
  _exit(128 + signal);  // a container's first process cannot be killed by its own signal
}

void install_signal_handlers() {
  std::signal(SIGXFSZ, SIG_IGN);  // the write then fails, and is reported like a full disk
  struct sigaction action {};
  action.sa_handler = die_by;
  sigfillset(&action.sa_mask);
  for (int signal = 1; signal < NSIG; ++signal) {
    // One that is ignored, as under nohup, or that a profiler or sanitizer has taken, is left so.
    struct sigaction before {};
    if (platform::is_fatal(signal) && sigaction(signal, nullptr, &before) == 0 &&
        before.sa_handler == SIG_DFL) {
      sigaction(signal, &action, nullptr);
    }
  }
}

SignalsHeld::SignalsHeld() {
  block_all_signals(&before_);
  ++holders;
  if (is_dying) {
    --holders;
    wait_for_death();
  }
  is_holder = true;
}

SignalsHeld::~SignalsHeld() {
  is_holder = false;
  --holders;
  pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

void remove_on_signal(const char* path, const SignalsHeld& /*held*/) {
  replace_path(nullptr, path);
}

void keep_on_signal(const char* path, const SignalsHeld& /*held*/) { replace_path(path, nullptr); }

}  // namespace huff::cli
