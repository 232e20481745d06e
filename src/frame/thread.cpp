#ifndef _WIN32  // thread_windows.cpp has the same for Windows

#include "frame/thread.hpp"

#include <csignal>
#include <system_error>

namespace huff::core {
namespace {

/// A fault whose signal is blocked kills the process without its handler, and threads touch the
/// caller's memory, which may be a mapped file or be filled on demand.
sigset_t all_signals_but_faults() {
  sigset_t signals;
  sigfillset(&signals);
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS}) {
    sigdelset(&signals, fault);
  }
  return signals;
}

void* run_body(void* body) {
  (*static_cast<std::function<void()>*>(body))();
  return nullptr;
}

}  // namespace

Thread::Thread(std::function<void()> body) : body_(std::move(body)) {
  pthread_attr_t attributes;
  int error = pthread_attr_init(&attributes);
  if (error == 0) {
    pthread_attr_setstacksize(&attributes, kStackSize);
    // A new thread inherits the signal mask.
    const sigset_t blocked = all_signals_but_faults();
    sigset_t before;
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    error = pthread_create(&handle_, &attributes, run_body, &body_);
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    pthread_attr_destroy(&attributes);
  }
  if (error != 0) throw std::system_error(error, std::generic_category());
}

Thread::~Thread() { pthread_join(handle_, nullptr); }

}  // namespace huff::core

#endif
