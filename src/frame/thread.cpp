#include "frame/thread.hpp"

#include <csignal>
#include <system_error>

#include "base/bytes.hpp"

namespace huff::core {
namespace {

/// musl's default of 128 KiB is too little for a caller's read function, and glibc's 8 MiB too much
/// under `ulimit -v`.
constexpr std::size_t kStackSize = 2 * kMiB;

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
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    error = pthread_create(&handle_, &attributes, run_body, &body_);
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    pthread_attr_destroy(&attributes);
  }
  if (error != 0) throw std::system_error(error, std::generic_category());
}

}  // namespace huff::core
