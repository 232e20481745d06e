#ifndef _WIN32

#include "cli/system/posix/signals.hpp"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include <array>
#include <atomic>

#include "cli/system/file.hpp"
#include "cli/system/posix/platform.hpp"

namespace huff::cli {
namespace {

std::array<std::atomic<const char*>, kMaxFilesAtOnce> paths_to_remove;

// A mask holds signals back on one thread only. So a handler on another sets `is_dying` and waits
// for the holders, while a thread that wants to hold counts itself and then looks at `is_dying`.
// One of the two always sees the other.
std::atomic<bool> is_dying;
std::atomic<unsigned> holders;
thread_local bool is_holder = false;

// One of these two, or else the signal that requested a stop.
constexpr int kNotPostponing = -1;
constexpr int kPostponing = 0;
std::atomic<int> stop_state = kNotPostponing;
std::atomic<bool> is_stop_repeated;
// The handler writes to this pipe, so that a signal just before a poll still ends it.
std::array<int, 2> stop_pipe{-1, -1};

constexpr unsigned kSecondsToStop = 5;
// A second signal does not kill at once, since timeout(1) and service managers send two together.
constexpr unsigned kSecondsToStopAfterRepeat = 1;

void block_all_signals(sigset_t* before) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, before);
}

void unblock(int signal) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signal);
  pthread_sigmask(SIG_UNBLOCK, &set, nullptr);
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

void set_handler(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  sigaction(signal, &action, nullptr);
}

void on_stop_signal(int signal) {
  const int saved_errno = errno;
  int state = kPostponing;
  if (stop_state.compare_exchange_strong(state, signal)) {
    set_handler(SIGALRM, die_by);
    alarm(kSecondsToStop);
    if (write(stop_pipe[1], "", 1) != 1) die_by(signal);
  } else if (state == kNotPostponing) {
    die_by(signal);
  } else if (!is_stop_repeated.exchange(true)) {
    alarm(kSecondsToStopAfterRepeat);
  }
  errno = saved_errno;
}

}  // namespace

// This is a handler too, so it makes only async-signal-safe calls.
void die_by(int signal) {
  if (is_stop_requested()) signal = stop_state;  // and not the alarm or broken pipe that followed
  block_all_signals(nullptr);
  if (is_holder) --holders;  // abort() gets through any mask
  if (is_dying.exchange(true)) wait_for_death();
  while (holders > 0) poll(nullptr, 0, 1);
  for (const char* path : paths_to_remove) {
    if (path != nullptr) unlink(path);
  }
  std::signal(signal, SIG_DFL);
  unblock(signal);
  raise(signal);
  _exit(128 + signal);  // a container's first process cannot be killed by its own signal
}

void install_signal_handlers() {
  std::signal(SIGXFSZ, SIG_IGN);  // the write then fails, and is reported like a full disk
  for (int signal = 1; signal < NSIG; ++signal) {
    // One that is ignored, as under nohup, or that a profiler or sanitizer has taken, is left so.
    struct sigaction before {};
    if (platform::is_fatal(signal) && sigaction(signal, nullptr, &before) == 0 &&
        before.sa_handler == SIG_DFL) {
      const bool can_wait = signal == SIGINT || signal == SIGTERM || signal == SIGHUP;
      set_handler(signal, can_wait ? on_stop_signal : die_by);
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

PostponedStop::PostponedStop() {
  if (stop_descriptor() < 0) {
    if (pipe(stop_pipe.data()) != 0) fail_with_last_error("--flush-timeout", "create a pipe");
    for (const int end : stop_pipe) fcntl(end, F_SETFD, FD_CLOEXEC);
  }
  unblock(SIGALRM);  // the deadline needs it, and a program inherits its parent's mask
  stop_state = kPostponing;
}

PostponedStop::~PostponedStop() {
  int state = kPostponing;
  if (!stop_state.compare_exchange_strong(state, kNotPostponing) && is_stop_requested())
    stop_as_requested();
}

bool is_stop_requested() { return stop_state > kPostponing; }

void stop_as_requested() { die_by(stop_state); }

int stop_descriptor() { return stop_pipe[0]; }

void remove_on_signal(const char* path, const SignalsHeld& /*held*/) {
  replace_path(nullptr, path);
}

void keep_on_signal(const char* path, const SignalsHeld& /*held*/) { replace_path(path, nullptr); }

}  // namespace huff::cli

#endif
