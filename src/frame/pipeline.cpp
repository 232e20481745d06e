#include "frame/pipeline.hpp"

#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <list>

#include "base/fail.hpp"
#include "frame/thread.hpp"
#include "frame/thread_count.hpp"

namespace huff::core {
namespace {

/// Waking a thread and waiting for it takes about as long as decoding a block of this size.
constexpr std::size_t kSmallBlockSize = 32 * kKiB;

/// A job for each thread to run and one for it to take next, while the owner fills one and empties
/// another. Until the threads are known, a second job is allowed.
std::size_t jobs_for(unsigned threads) { return threads == 1 ? 1 : 2 * std::size_t{threads} + 2; }

unsigned threads_known_from(unsigned requested) { return requested == 1 ? 1 : 0; }

/// Leaves an object as it is for good.
template <class T>
void abandon(std::unique_ptr<T>& object) {
  [[maybe_unused]] const T* const abandoned = object.release();
}

}  // namespace

/// The threads beside the owner's.
struct Pipeline::Crew {
  pid_t process = getpid();
  std::mutex mutex;
  std::condition_variable job_submitted;
  std::condition_variable job_done;
  bool stopping = false;
  std::vector<std::unique_ptr<Worker>> workers;
  std::list<Thread> threads;
};

Pipeline::Pipeline(unsigned requested_threads, Worker& own_worker)
    : requested_threads_(requested_threads),
      own_worker_(own_worker),
      threads_(threads_known_from(requested_threads)),
      max_jobs_(jobs_for(threads_)) {}

Pipeline::~Pipeline() { stop_crew(); }

/// Holds nothing if there is no crew.
Pipeline::Lock Pipeline::lock_crew() {
  if (crew_ && crew_->process != getpid()) forget_crew_after_fork();
  return crew_ ? Lock(crew_->mutex) : Lock();
}

/// A forked child has none of the threads, and finds what they were using in any state.
void Pipeline::forget_crew_after_fork() {
  abandon(crew_);
  for (std::unique_ptr<Job>& job : std::span(jobs_).first(claimed_)) {
    if (job->state != Job::State::waiting) continue;
    auto failed = std::make_unique<Job>();
    failed->state = Job::State::done;
    failed->error = std::make_exception_ptr(
        Error(Status::misuse, "the process forked while threads were coding this stream"));
    abandon(job);
    job = std::move(failed);
  }
}

Job* Pipeline::vacant(std::size_t input_capacity) {
  if (threads_ == 0 && submitted_ == 1) plan_threads();
  return with_memory([&]() -> Job* {
    if (submitted_ == jobs_.size()) {
      if (submitted_ >= max_jobs_) return nullptr;
      const Lock lock = lock_crew();
      jobs_.push_back(std::make_unique<Job>());
    }
    jobs_[submitted_]->input_buffer.get(input_capacity);
    return jobs_[submitted_].get();
  });
}

void Pipeline::plan_threads() {
  try {
    threads_ = resolve_threads(requested_threads_);
    if (threads_ > 1) reserve_.get(kMemoryPerThread);
  } catch (const std::bad_alloc&) {
    threads_ = 1;
  }
  has_reserve_ = threads_ > 1;
  max_jobs_ = jobs_for(threads_);
}

void Pipeline::submit(std::size_t original_size) {
  Job& job = *jobs_[submitted_];
  job.is_small = original_size < kSmallBlockSize;
  {
    const Lock lock = lock_crew();
    job.state = Job::State::waiting;
    ++submitted_;
  }
  if (crew_) {
    if (!job.is_small) crew_->job_submitted.notify_one();
  } else if (threads_ > 1 && submitted_ > 1 && !(job.is_small && jobs_.front()->is_small)) {
    start_crew();
  }
}

void Pipeline::start_crew() {
  try {
    crew_ = std::make_unique<Crew>();
    while (crew_->threads.size() + 1 < threads_) {
      Worker& worker = *crew_->workers.emplace_back(own_worker_.another());
      crew_->threads.emplace_back([this, &crew = *crew_, &worker] { serve(crew, worker); });
    }
  } catch (const std::exception&) {
    // The system allows no more threads. Fewer give the same output.
    if (!crew_ || crew_->threads.empty()) return go_on_alone();
    max_jobs_ = jobs_for(static_cast<unsigned>(crew_->threads.size()) + 1);
  }
}

/// The threads finish the jobs that they have claimed.
void Pipeline::stop_crew() {
  if (const Lock lock = lock_crew(); crew_) crew_->stopping = true;
  if (!crew_) return;
  crew_->job_submitted.notify_all();
  crew_->threads.clear();
  crew_.reset();
}

void Pipeline::go_on_alone() {
  stop_crew();
  reserve_ = {};
  has_reserve_ = false;
  threads_ = 1;
  max_jobs_ = 1;
  jobs_.resize(std::min(jobs_.size(), submitted_ + 1));
}

Job* Pipeline::oldest(bool wait) {
  if (empty()) return nullptr;
  wait = wait || threads_ == 1 || submitted_ >= max_jobs_;
  Lock lock = lock_crew();
  Job& first = *jobs_.front();
  while (first.state == Job::State::waiting) {
    const bool is_left_to_owner = claimed_ == 0 && first.is_small;
    if (!wait && !is_left_to_owner) return nullptr;
    if (claimed_ < submitted_) {
      run(*jobs_[claimed_++], own_worker_, lock, has_reserve_);
    } else {
      crew_->job_done.wait(lock);
    }
  }
  if (first.state == Job::State::starved) {
    lock = {};
    go_on_alone();
    run(first, own_worker_, lock, false);
  }
  if (first.error) std::rethrow_exception(first.error);
  return &first;
}

void Pipeline::release() {
  const Lock lock = lock_crew();
  if (jobs_.size() > max_jobs_) {
    jobs_.erase(jobs_.begin());
  } else {
    // To just behind the vacant job: the buffers used last are the likeliest to be in the cache.
    const std::span<std::unique_ptr<Job>> in_use =
        std::span(jobs_).first(std::min(jobs_.size(), submitted_ + 1));
    std::rotate(in_use.begin(), in_use.begin() + 1, in_use.end());
  }
  --claimed_;
  --submitted_;
}

void Pipeline::reset() {
  if (empty()) return;
  Lock lock = lock_crew();
  submitted_ = claimed_;
  for (const std::unique_ptr<Job>& job : std::span(jobs_).first(claimed_)) {
    while (job->state == Job::State::waiting) crew_->job_done.wait(lock);
  }
  claimed_ = submitted_ = 0;
  jobs_.resize(std::min(jobs_.size(), max_jobs_));
}

void Pipeline::request_threads(unsigned threads) {
  if (threads == requested_threads_) return;
  go_on_alone();
  requested_threads_ = threads;
  threads_ = threads_known_from(threads);
  max_jobs_ = jobs_for(threads_);
}

/// Lets go of `lock` meanwhile, if it is held.
void Pipeline::run(Job& job, Worker& worker, Lock& lock, bool may_starve) {
  const bool is_shared = lock.owns_lock();
  if (is_shared) lock.unlock();
  Job::State state = Job::State::done;
  job.error = nullptr;
  try {
    worker.run(job);
  } catch (const std::bad_alloc&) {
    job.error = std::current_exception();
    if (may_starve) state = Job::State::starved;
  } catch (...) {
    job.error = std::current_exception();
  }
  if (is_shared) lock.lock();
  job.state = state;
}

void Pipeline::serve(Crew& crew, Worker& worker) {
  Lock lock(crew.mutex);
  while (true) {
    crew.job_submitted.wait(lock, [&] { return crew.stopping || claimed_ < submitted_; });
    if (crew.stopping) return;
    run(*jobs_[claimed_++], worker, lock, true);
    crew.job_done.notify_one();
  }
}

}  // namespace huff::core
