#pragma once

#include <mutex>
#include <optional>
#include <vector>

namespace huff::core {

/// Tells threads where their records go in one output. A record's size is known after the first
/// pass, so its place is known once all earlier blocks are that far, which is the usual case.
class Placement {
 public:
  /// Not while threads use it.
  void reset(std::size_t record_count, std::size_t start) {
    sizes_.assign(record_count, 0);
    placed_ = 0;
    end_ = start;
  }

  /// Where the record starts. Rather than wait for an earlier size, it gives nothing.
  std::optional<std::size_t> place(std::size_t number, std::size_t size) {
    const std::lock_guard lock(mutex_);
    const auto start = number == placed_ ? std::optional(end_) : std::nullopt;
    sizes_[number] = size;
    while (placed_ < sizes_.size() && sizes_[placed_] != 0) end_ += sizes_[placed_++];
    return start;
  }

 private:
  std::mutex mutex_;
  std::vector<std::size_t> sizes_;  // 0 where not yet known
  std::size_t placed_ = 0;          // the records before the first unknown size
  std::size_t end_ = 0;             // of those
};

}  // namespace huff::core
