#include "plan/planner.hpp"

namespace huff::core {
namespace {

// Smaller pieces follow the data more closely, but each costs a tree and a set of tables.
constexpr std::size_t kFastestSegmentSize = 256 * kKiB;
constexpr std::size_t kNormalChunkSize = 32 * kKiB;
constexpr std::size_t kNoiseChunkSize = 128 * kKiB;
constexpr std::size_t kNearlyConstantChunkSize = 128 * kKiB;
constexpr std::size_t kBestTrialChunkSize = 8 * kKiB;
/// A block's ends are stored without a look if they are this short.
constexpr std::size_t kTinyPartSize = 8;

}  // namespace

void Planner::plan(ConstBytes block) {
  block_ = block;
  // Few of these pages are touched. BlockDecoder says why they are one allocation.
  const std::size_t longest = max_sequence_size(block.size());
  Bytes scratch = all_scratch_ = scratch_.get(
      std::max(tier_scratch_size(block.size()) + longest + Segmenter::scratch_size(longest),
               Workshop::scratch_size(block.size())));
  free_scratch_ = take_front(scratch, tier_scratch_size(block.size()));
  sequence_room_ = take_front(scratch, longest);
  segmenter_scratch_ = scratch;
  if (settings_.fixed_code) return plan_fixed(*settings_.fixed_code);

  std::uint64_t bits = kUnusableBits;
  switch (settings_.effort) {
    case Effort::fastest:
      bits = plan_bid(judge_at(Effort::fastest).ranking()[0], Method::evenly);
      break;
    case Effort::normal: bits = plan_first_that_fits(judge_at(Effort::normal)); break;
    case Effort::best: bits = plan_best(); break;
  }
  if (bits == kUnusableBits) {
    Bid plainest{settings_.plainest(), {}};
    bits = plan_bid(plainest, Method::evenly);
  }
  // Even segments are too many only if the block changed while it was read.
  if (bits == kUnusableBits) return store();
  plan_.choose_layout();
}

void Planner::store() {
  plan_.reset(Elements{}, block_.size());
  plan_.add_stored(block_);
}

void Planner::plan_fixed(const FixedCode& code) {
  if (code.store_instead) return store();
  plan_.reset(Elements{}, block_.size());
  plan_.add_with_code(block_, kernel_->count(block_), code.lengths);
}

Judge& Planner::judge_at(Effort effort) {
  EncodeSettings settings = settings_;
  settings.effort = effort;
  return chooser_.choose(*kernel_, settings, block_, all_scratch_, tile_scratch_);
}

std::uint64_t Planner::plan_first_that_fits(Judge& judge) {
  for (Bid& bid : judge.ranking()) {
    const std::uint64_t bits = plan_bid(bid, Method::greedily);
    if (bits != kUnusableBits) return bits;
  }
  return kUnusableBits;
}

// Plans each contender in full. The normal effort's choice is one, so that the best effort never
// loses to it through a sample's luck. There is memory for one plan, so the winner is planned
// again.
std::uint64_t Planner::plan_best() {
  std::uint64_t least_bits = plan_bid(judge_at(Effort::normal).ranking()[0], Method::greedily);
  Judge& judge = judge_at(Effort::best);
  Bid* cheapest = nullptr;
  for (Bid& bid : judge.ranking()) {
    if (least_bits != kUnusableBits && !judge.is_contender(bid.cost)) break;
    const std::uint64_t bits = plan_bid(bid, Method::greedily);
    if (bits > least_bits) continue;
    cheapest = &bid;
    least_bits = bits;
  }
  if (cheapest == nullptr) cheapest = judge_at(Effort::normal).ranking().data();
  const std::uint64_t bits = plan_bid(*cheapest, Method::search);
  return bits <= least_bits ? bits : plan_bid(*cheapest, Method::greedily);
}

/// Empty if the block does not fit the shape. Completes the shape of decimals.
std::optional<ConstBytes> Planner::sequence_of(Bid& bid) {
  if (!bid.sequence.empty()) return bid.sequence;
  if (is_identity(bid.shape)) return block_;
  Bytes sequence = sequence_room_.first(block_.size());
  if (const auto* elements = std::get_if<Elements>(&bid.shape)) {
    split_elements(*kernel_, *elements, block_, sequence);
  } else if (const auto* records = std::get_if<Records>(&bid.shape)) {
    split_records(*kernel_, *records, block_, sequence, tile_scratch_);
  } else {
    auto& decimals = std::get<Decimals>(bid.shape);
    const std::optional<DecimalParts> parts =
        take_floats_apart(*kernel_, decimals.floats, block_, free_scratch_);
    if (!parts) return std::nullopt;
    decimals.fix_count = parts->fixes.size() / decimals.floats.format.width;
    sequence = sequence_room_.first(sequence_size(bid.shape, block_.size()));
    split_decimals(*kernel_, decimals, *parts, block_, sequence, tile_scratch_);
  }
  return sequence;
}

std::uint64_t Planner::plan_bid(Bid& bid, Method method) {
  const std::optional<ConstBytes> sequence = sequence_of(bid);
  if (!sequence) return kUnusableBits;
  const Shape& shape = bid.shape;
  const std::size_t block_size = block_.size();
  ConstBytes rest = *sequence;
  plan_.reset(shape, block_size, bid.cost.bits);
  Segmenter segmenter(*kernel_, settings_.effort, rest.size(), segmenter_scratch_, plan_);
  const auto add_part = [&](Planes part) {
    if (part.total() == 0) return;
    if (part.total() <= kTinyPartSize && part.total() < block_size) {
      plan_.add_stored(take_front(rest, part.total()));
      return;
    }
    for (std::size_t p = 0; p < part.count; ++p) {
      add_plane(take_front(rest, part.size), method, segmenter);
      // The planes of one number differ in kind. Those of a wide record may share a segment.
      if (part.count <= kWidths.back()) segmenter.close();
    }
    segmenter.close();
  };
  if (bid.lead != 0) {
    add_part({1, bid.lead});
    add_part({1, block_size - bid.lead});
  } else {
    for_each_part(shape, block_size, add_part);
  }
  return plan_.approximate_bits();
}

void Planner::add_plane(ConstBytes plane, Method method, Segmenter& segmenter) {
  if (method == Method::evenly) return segment_evenly(*kernel_, plane, kFastestSegmentSize, plan_);
  std::size_t offset = 0;
  if (method == Method::search) {
    for (const CutSearch::Piece& piece : search_.cut(*kernel_, plane)) {
      segmenter.add(plane.subspan(offset, piece.size), offset);
      offset += piece.size;
    }
    return;
  }
  while (offset < plane.size()) {
    std::size_t size = settings_.effort == Effort::best ? kBestTrialChunkSize : kNormalChunkSize;
    if (settings_.effort != Effort::best && offset > 0 && segmenter.is_nearly_constant()) {
      size = kNearlyConstantChunkSize - offset % kNearlyConstantChunkSize;
    }
    if (offset > 0 && offset % kNoiseChunkSize == 0 && segmenter.is_storing()) {
      size = kNoiseChunkSize;
    }
    // A short last chunk goes with the one before.
    if (plane.size() - offset < size + size / 4) size = plane.size() - offset;
    segmenter.add(plane.subspan(offset, size), offset);
    offset += size;
  }
}

}  // namespace huff::core
