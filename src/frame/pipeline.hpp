#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "base/buffer.hpp"
#include "block/header.hpp"

namespace huff::core {

/// One block on its way through.
struct Job {
  Buffer input_buffer;
  Buffer output_buffer;
  Bytes input;
  Bytes output;
  BlockHeader header;  ///< an encoder sets only the offset
  bool done = false;
  std::exception_ptr error;
};

/// Runs jobs on several threads and hands them back in order. A fixed ring of jobs bounds the
/// memory. The owner's thread is one of the workers: it takes a job where it would otherwise wait.
class Pipeline {
 public:
  /// `worker` is below kMaxThreads, and no two threads have the same; the owner's is 0.
  using Work = std::function<void(Job& job, unsigned worker)>;
  /// Called on the owner's thread with the number of workers, before the others start.
  using Prepare = std::function<void(unsigned workers)>;

  /// Threads start only when a second job is submitted, so that small inputs never pay for them.
  Pipeline(unsigned requested_threads, Prepare prepare, Work work);
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  ~Pipeline();

  /// The job to fill next, or null if all are in use.
  [[nodiscard]] Job* vacant();
  void submit();

  [[nodiscard]] bool empty() const { return released_ == submitted_; }

  /// The oldest job if it is done, or null. Waits if `wait` or if there is no vacant job. Throws
  /// what the job threw.
  [[nodiscard]] Job* oldest(bool wait);
  /// Makes the oldest job vacant.
  void release() { ++released_; }

  /// Drops all jobs.
  void reset();

 private:
  Job& job(std::uint64_t number) { return *ring_[number % ring_.size()]; }
  void start_threads();
  void run_next(std::unique_lock<std::mutex>& lock, unsigned worker);
  void serve(unsigned worker);

  unsigned requested_threads_;
  Prepare prepare_;
  Work work_;
  bool started_ = false;
  std::vector<std::unique_ptr<Job>> ring_;
  std::vector<std::thread> threads_;

  // Jobs are numbered: released_ <= claimed_ <= submitted_. Only the owner changes the outer two.
  std::mutex mutex_;
  std::condition_variable job_submitted_;
  std::condition_variable job_done_;
  std::uint64_t released_ = 0;
  std::uint64_t claimed_ = 0;
  std::uint64_t submitted_ = 0;
  bool stopping_ = false;
};

}  // namespace huff::core
