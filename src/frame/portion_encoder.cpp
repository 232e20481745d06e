#include "frame/portion_encoder.hpp"

#include <algorithm>

#include "plan/blocks/block_ends.hpp"

namespace huff::core {

static_assert(kMostCuts < kMostBlocksInPortion);

std::size_t PortionEncoder::plan(ConstBytes portion, std::uint64_t offset) {
  Cuts cuts;
  if (encoder_.settings().cuts_blocks()) find_cuts(portion, offset == 0, cuts);
  const std::size_t size = plan_blocks(portion, offset, cuts);
  // The bound on growth allows for one stored block, which is also the most that one block takes.
  const bool is_too_large = size + cuts.size() * IndexEntry::kSize > portion.size();
  return !cuts.empty() && is_too_large ? plan_blocks(portion, offset, {}) : size;
}

std::size_t PortionEncoder::plan_blocks(ConstBytes portion, std::uint64_t offset,
                                        std::span<const std::size_t> cuts) {
  SmallList<ConstBytes, kMostBlocksInPortion> parts;
  std::size_t start = 0;
  for (const std::size_t end : cuts) {
    parts.push_back(portion.subspan(start, end - start));
    start = end;
  }
  parts.push_back(portion.subspan(start));
  const ConstBytes* const largest = std::ranges::max_element(parts, {}, &ConstBytes::size);
  const auto plan_part = [&](ConstBytes part) {
    return encoder_.plan(part, offset + static_cast<std::size_t>(part.data() - portion.data()));
  };

  const Bytes room =
      buffer_.get(portion.size() - largest->size() + cuts.size() * (kMaxBlockHeaderSize + 1));
  std::array<std::size_t, kMostBlocksInPortion> sizes;
  written_ = room.first(0);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (&parts[i] == largest) {
      size_before_ = written_.size();
      continue;
    }
    sizes[i] = plan_part(parts[i]);
    written_ = room.first(written_.size() + sizes[i]);
    encoder_.write(written_.last(sizes[i]));
  }
  const std::size_t size = plan_part(*largest);
  blocks_.clear();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    blocks_.push_back({parts[i].size(), &parts[i] == largest ? size : sizes[i]});
  }
  return written_.size() + size;
}

void PortionEncoder::write(Bytes records) {
  const ConstBytes after = written_.subspan(size_before_);
  std::ranges::copy(written_.first(size_before_), take_front(records, size_before_).begin());
  std::ranges::copy(after, records.last(after.size()).begin());
  encoder_.write(records.first(records.size() - after.size()));
}

}  // namespace huff::core
