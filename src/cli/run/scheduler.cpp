#include "cli/run/scheduler.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <thread>

#include "cli/system/process.hpp"
#include "cli/system/signals.hpp"

namespace huff::cli {
namespace {

unsigned worker_count(const Settings& settings) {
  // -l and -b print as they go, and --range and --recover are for the odd archive.
  const bool streams = settings.mode != Mode::list && settings.mode != Mode::benchmark &&
                       !settings.range && !settings.recover;
  if (!settings.has_several_inputs() || !streams) return 1;
  // A worker has up to four files open. The rest is left for what the parent passed on.
  constexpr std::uint64_t kDescriptorsPerWorker = 8;
  const auto limit = static_cast<unsigned>(
      std::clamp<std::uint64_t>(open_file_limit() / kDescriptorsPerWorker, 1, kMaxFilesAtOnce));
  return std::min(usable_threads(settings.threads), limit);
}

/// Lets tasks that end in any order be seen to end in theirs.
class Turns {
 public:
  Turns(std::size_t count, Verbosity verbosity)
      : messages_(count, Messages(verbosity, Messages::Delivery::held)), is_done_(count) {}

  Messages& messages(std::size_t task) { return messages_[task]; }

  /// Tasks start in order, so the one whose turn it is never waits for a thread.
  void await(std::size_t task) {
    std::unique_lock lock(mutex_);
    turn_passed_.wait(lock, [&] { return turn_ == task; });
  }

  void end(std::size_t task) {
    const std::lock_guard lock(mutex_);
    is_done_[task] = true;
    while (turn_ < is_done_.size() && is_done_[turn_]) messages_[turn_++].deliver();
    turn_passed_.notify_all();
  }

  [[nodiscard]] bool has_failed() const {
    return std::ranges::any_of(messages_, &Messages::has_failed);
  }

 private:
  std::vector<Messages> messages_;
  std::vector<bool> is_done_;
  std::size_t turn_ = 0;
  std::mutex mutex_;
  std::condition_variable turn_passed_;
};

}  // namespace

Scheduler::Scheduler(const Settings& settings, Work work)
    : settings_(settings),
      work_(std::move(work)),
      workers_(worker_count(settings)),
      batch_(settings) {}

bool Scheduler::can_share(const Task& task) const {
  if (workers_ == 1 || task.path == kStandardStream) return false;
  if (task.failure || !task.status) return true;
  // A pipe can pause for ever, and a link can lead to any other task's file. Removing a hard link
  // looks like a change to whoever reads another.
  if (!task.status->is_regular()) return false;
  if (settings_.remove_source && task.status->hard_links > 1) return false;
  // What x.huf.huf gives is an archive, which later operands must be able to find.
  if (settings_.mode == Mode::decompress && settings_.names_outputs()) {
    const std::optional<std::string> output = restored_path(task.path, settings_.suffix);
    if (output && restored_path(*output, settings_.suffix)) return false;
  }
  // Two blocks for each thread keep them all busy. With a shared output, a file's second block
  // would already wait for the files before it.
  const bool shares_output = settings_.writes_output() && settings_.output;
  const std::size_t limit = shares_output ? kBlockSize : 2 * kBlockSize * workers_;
  return task.status->size <= limit;
}

void Scheduler::add(Task task) {
  if (can_share(task)) {
    while (!batch_.try_add(task)) finish_all();
  } else {
    finish_all();
    run_alone(task);
  }
}

void Scheduler::finish_all() {
  const std::vector<Task> tasks = batch_.take();
  if (tasks.size() == 1) run_alone(tasks.front());
  if (tasks.size() > 1) run_side_by_side(tasks);
}

void Scheduler::run_alone(const Task& task) {
  worker_coders_.clear();
  if (!threaded_coder_) threaded_coder_.emplace(settings_.coding);
  Messages messages(settings_.verbosity, Messages::Delivery::at_once);
  work_(task, {*threaded_coder_, messages, [] {}});
  has_failed_ = has_failed_ || messages.has_failed();
}

void Scheduler::run_side_by_side(const std::vector<Task>& tasks) {
  const std::size_t count = std::min<std::size_t>(workers_, tasks.size());
  threaded_coder_.reset();
  while (worker_coders_.size() < count) {
    worker_coders_.emplace_back(Options(settings_.coding).set(Option::threads, 1));
  }
  Turns turns(tasks.size(), settings_.verbosity);
  std::atomic<std::size_t> next = 0;
  const auto serve = [&](Coder& coder) noexcept {
    for (std::size_t i = next++; i < tasks.size(); i = next++) {
      work_(tasks[i], {coder, turns.messages(i), [&turns, i] { turns.await(i); }});
      turns.end(i);
    }
  };

  std::vector<std::thread> threads;
  threads.reserve(count);
  try {
    for (std::size_t i = 1; i < count; ++i) {
      threads.emplace_back(serve, std::ref(worker_coders_[i]));
    }
  } catch (const std::exception&) {
    // The system allows no more threads. Fewer give the same result.
  }
  serve(worker_coders_.front());
  for (std::thread& thread : threads) thread.join();
  has_failed_ = has_failed_ || turns.has_failed();
}

}  // namespace huff::cli
