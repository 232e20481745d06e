#include "frame/pipeline.hpp"

#include <algorithm>
#include <csignal>

#include "frame/threads.hpp"

namespace huff::core {
namespace {

/// New threads inherit the signal mask. Ours block everything, so that a program's handlers run
/// only on its own threads, where it can hold them back.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

Pipeline::Pipeline(unsigned requested_threads, Prepare prepare, Work work)
    : requested_threads_(requested_threads),
      prepare_(std::move(prepare)),
      work_(std::move(work)),
      started_(requested_threads == 1) {
  ring_.push_back(std::make_unique<Job>());
  if (!started_) ring_.push_back(std::make_unique<Job>());
}

Pipeline::~Pipeline() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  job_submitted_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

Job* Pipeline::vacant() {
  return submitted_ - released_ < ring_.size() ? &job(submitted_) : nullptr;
}

void Pipeline::submit() {
  {
    const std::lock_guard lock(mutex_);
    job(submitted_).done = false;
    job(submitted_).error = nullptr;
    ++submitted_;
  }
  job_submitted_.notify_one();
  if (!started_ && submitted_ == 2) start_threads();
}

void Pipeline::start_threads() {
  const unsigned workers = resolve_threads(requested_threads_);
  prepare_(workers);
  // A job for each worker to run and one for it to take next, while the owner fills one and
  // empties another. Jobs 0 and 1 keep their places as the ring grows.
  while (workers > 1 && ring_.size() < 2 * workers + 2) ring_.push_back(std::make_unique<Job>());
  started_ = true;
  const SignalsBlocked blocked;
  try {
    for (unsigned worker = 1; worker < workers; ++worker) {
      threads_.emplace_back(&Pipeline::serve, this, worker);
    }
  } catch (const std::system_error&) {
    // The system allows no more threads. Fewer give the same output.
  }
}

Job* Pipeline::oldest(bool wait) {
  if (empty()) return nullptr;
  wait = wait || vacant() == nullptr || (started_ && threads_.empty());
  Job& first = job(released_);
  std::unique_lock lock(mutex_);
  while (!first.done) {
    if (!wait) return nullptr;
    if (claimed_ < submitted_) {
      run_next(lock, 0);
    } else {
      job_done_.wait(lock);
    }
  }
  if (first.error) std::rethrow_exception(first.error);
  return &first;
}

void Pipeline::reset() {
  std::unique_lock lock(mutex_);
  submitted_ = claimed_;
  for (; released_ < claimed_; ++released_) {
    job_done_.wait(lock, [&] { return job(released_).done; });
  }
  released_ = claimed_ = submitted_ = 0;
}

void Pipeline::run_next(std::unique_lock<std::mutex>& lock, unsigned worker) {
  Job& next = job(claimed_++);
  lock.unlock();
  try {
    work_(next, worker);
  } catch (...) {
    next.error = std::current_exception();
  }
  lock.lock();
  next.done = true;
  job_done_.notify_one();
}

void Pipeline::serve(unsigned worker) {
  std::unique_lock lock(mutex_);
  while (true) {
    job_submitted_.wait(lock, [&] { return stopping_ || claimed_ < submitted_; });
    if (stopping_) return;
    run_next(lock, worker);
  }
}

}  // namespace huff::core
