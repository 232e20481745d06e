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
  blocks_.clear();
  written_ = {};
  std::size_t start = 0;
  if (!cuts.empty()) {
    const Bytes room = buffer_.get(cuts.back() + cuts.size() * (kMaxBlockHeaderSize + 1));
    for (const std::size_t end : cuts) {
      const std::size_t size = encoder_.plan(portion.subspan(start, end - start), offset + start);
      written_ = room.first(written_.size() + size);
      encoder_.write(written_.last(size));
      blocks_.push_back({end - start, size});
      start = end;
    }
  }
  const std::size_t size = encoder_.plan(portion.subspan(start), offset + start);
  blocks_.push_back({portion.size() - start, size});
  return written_.size() + size;
}

void PortionEncoder::write(Bytes records) {
  std::ranges::copy(written_, take_front(records, written_.size()).begin());
  encoder_.write(records);
}

}  // namespace huff::core
