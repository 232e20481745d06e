#pragma once

#include <deque>

#include "cli/run/batch.hpp"
#include "cli/run/job.hpp"

namespace huff::cli {

/// Runs tasks with the result, output and messages that they would have one after another. Small
/// files run side by side, with a thread each. Any other runs alone, with all threads.
class Scheduler {
 public:
  using Work = std::function<void(const Task&, const Workplace&)>;

  Scheduler(const Settings& settings, Work work);

  void add(Task task);
  /// Returns once every task that was added is done.
  void finish_all();

  [[nodiscard]] bool has_failed() const { return has_failed_; }

 private:
  [[nodiscard]] bool can_share(const Task& task) const;
  void run_alone(const Task& task);
  void run_side_by_side(const std::vector<Task>& tasks);

  const Settings& settings_;
  Work work_;
  unsigned workers_;
  Batch batch_;
  // Only one kind of coder holds memory at a time.
  std::optional<Coder> threaded_coder_;
  std::deque<Coder> worker_coders_;
  bool has_failed_ = false;
};

}  // namespace huff::cli
