#include "cli/signals.hpp"

#include <unistd.h>

#include <array>
#include <atomic>

namespace huff::cli {
namespace {

constexpr std::array kFatalSignals{SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGPIPE,
                                   SIGALRM, SIGXCPU, SIGUSR1, SIGUSR2, SIGABRT};

std::atomic<const char*> path_to_remove;

sigset_t fatal_signals() {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : kFatalSignals) sigaddset(&set, signal);
  return set;
}

}  // namespace

// This is the handler too, so it makes only async-signal-safe calls.
void die_by(int signal) {
  if (const char* path = path_to_remove.exchange(nullptr)) unlink(path);
  std::signal(signal, SIG_DFL);
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signal);
  pthread_sigmask(SIG_UNBLOCK, &set, nullptr);
  raise(signal);
  _exit(128 + signal);  // a container's first process cannot be killed by its own signal
}

void install_signal_handlers() {
  struct sigaction action {};
  action.sa_handler = die_by;
  action.sa_mask = fatal_signals();
  for (const int signal : kFatalSignals) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);  // as under nohup
  }
  std::signal(SIGXFSZ, SIG_IGN);  // the write then fails, and is reported like a full disk
}

void remove_on_signal(const char* path) { path_to_remove = path; }

SignalsHeld::SignalsHeld() {
  const sigset_t set = fatal_signals();
  pthread_sigmask(SIG_BLOCK, &set, &before_);
}

SignalsHeld::~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

}  // namespace huff::cli
