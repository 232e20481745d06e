#pragma once

#include <pthread.h>

#include <functional>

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
  ~Thread() { pthread_join(handle_, nullptr); }

 private:
  std::function<void()> body_;
  pthread_t handle_{};
};

}  // namespace huff::core
