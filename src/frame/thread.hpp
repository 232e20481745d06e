#pragma once

#ifndef _WIN32
#include <pthread.h>
#endif

#include <functional>

#include "base/bytes.hpp"

namespace huff::core {

/// A thread that is joined when it goes. Unlike a std::thread it has a stack of the same size on
/// every system, and takes no signals but those of faults: a program's other handlers run only on
/// its own threads, where it can hold them back.
class Thread {
 public:
  /// Throws std::system_error if the system allows no more threads.
  explicit Thread(std::function<void()> body);
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  ~Thread();

 private:
  /// musl's default of 128 KiB is too little for a caller's read function, and glibc's 8 MiB too
  /// much under `ulimit -v`.
  static constexpr std::size_t kStackSize = 2 * kMiB;

  std::function<void()> body_;
#ifdef _WIN32
  void* handle_;
#else
  pthread_t handle_{};
#endif
};

}  // namespace huff::core
