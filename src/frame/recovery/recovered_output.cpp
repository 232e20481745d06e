#include "frame/recovery/recovered_output.hpp"

#include <algorithm>

#include "frame/parser.hpp"

namespace huff::core {
namespace {

/// The loss past the exact ones that stands for all of its kind, or null.
Recovery::Loss* summary_in(std::vector<Recovery::Loss>& losses, bool with_size) {
  for (std::size_t i = Recovery::kMaxExactLosses; i < losses.size(); ++i) {
    if (losses[i].size.has_value() == with_size) return &losses[i];
  }
  return nullptr;
}

}  // namespace

void RecoveredOutput::require_room(std::uint64_t size) const {
  if (!has_room(size)) fail_output_limit(options_.rules.max_output);
}

void RecoveredOutput::write(ConstBytes bytes) {
  require_room(bytes.size());
  sink_(std::as_bytes(bytes));
  size_ += bytes.size();
  options_.check_interrupt();
}

void RecoveredOutput::write_hole(std::uint64_t size) {
  if (size == 0) return;
  require_room(size);
  Recovery::Loss* grown = summary_in(losses_, true);
  if (!losses_.empty() && losses_.back().size &&
      losses_.back().offset + *losses_.back().size == size_) {
    grown = &losses_.back();
  }
  if (grown == nullptr) grown = &losses_.emplace_back(Recovery::Loss{size_});
  grown->size = size_ + size - grown->offset;

  while (size > 0) {
    const auto part = static_cast<std::size_t>(std::min<std::uint64_t>(size, kMiB));
    zeros_.resize(std::max(zeros_.size(), part));
    write(ConstBytes(zeros_).first(part));
    size -= part;
  }
}

void RecoveredOutput::note_doubt() {
  const bool is_noted = !losses_.empty() && !losses_.back().size && losses_.back().offset == size_;
  if (!is_noted && summary_in(losses_, false) == nullptr) losses_.push_back({size_});
}

std::vector<Recovery::Loss> RecoveredOutput::take_losses() { return std::move(losses_); }

}  // namespace huff::core
