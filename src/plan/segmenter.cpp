#include "plan/segmenter.hpp"

#include <algorithm>

#include "code/estimate.hpp"

namespace huff::core {
namespace {

/// A block then has about 1024 pieces at most. Broken runs can make three segments of two pieces,
/// which is still within kMaxSegments.
constexpr std::size_t kSearchChunkSize = kKiB;
constexpr std::size_t kFixedCoderSegmentSize = 128 * kKiB;

std::int64_t segment_bits(std::uint64_t coded_bits, std::size_t size) {
  return static_cast<std::int64_t>(std::min<std::uint64_t>(coded_bits, 8 * size) +
                                   Plan::kSegmentBits);
}

/// A code takes a bit for each byte, even if all but a few are the same, as in the top plane of
/// small differences. Such bytes are better off as runs. At two more segments for each outlier,
/// this share keeps a block within kMaxSegments.
bool is_broken_run(std::size_t outliers, std::size_t size) { return outliers <= size / (2 * kKiB); }

std::int64_t broken_run_bits(std::size_t outliers) {
  return static_cast<std::int64_t>((2 * outliers + 1) * Plan::kSegmentBits);
}

/// Adds `bytes` as one segment, or as the runs between its outliers.
void add_to(Plan& plan, ConstBytes bytes, const Histogram& counts, Effort effort) {
  const auto* const commonest = std::ranges::max_element(counts);
  if (!is_broken_run(bytes.size() - *commonest, bytes.size())) {
    return plan.add(bytes.size(), counts, effort);
  }
  const std::uint8_t byte = low_byte(commonest - counts.begin());
  for (std::size_t outliers = bytes.size() - *commonest; outliers > 0; --outliers) {
    const auto run = static_cast<std::size_t>(
        std::ranges::find_if(bytes, [byte](std::uint8_t b) { return b != byte; }) - bytes.begin());
    if (run > 0) plan.add_run(run, byte);
    plan.add_stored(1);
    bytes = bytes.subspan(run + 1);
  }
  if (!bytes.empty()) plan.add_run(bytes.size(), byte);
}

std::int64_t estimated_cost(const Histogram& counts, std::size_t size) {
  const CodeEstimate estimate = estimate_code(counts);
  if (is_broken_run(estimate.outliers, size)) return broken_run_bits(estimate.outliers);
  return segment_bits(estimate.bits + estimated_table_bits(estimate.symbol_count), size);
}

std::int64_t exact_cost(const Histogram& counts, std::size_t size) {
  const std::size_t outliers = size - std::ranges::max(counts);
  if (is_broken_run(outliers, size)) return broken_run_bits(outliers);
  const CodeLengths lengths = block_code_lengths(counts);
  const PackedTable table(lengths, {}, Predictor::none);
  return segment_bits(coded_bits(counts, lengths) + table.bits(), size);
}

}  // namespace

void segment_evenly(const Kernel& kernel, ConstBytes plane, std::size_t segment_size, Plan& plan) {
  while (!plane.empty()) {
    const ConstBytes segment = take_up_to(plane, segment_size);
    add_to(plan, segment, kernel.count(segment), Effort::fastest);
  }
}

void segment_greedily(const Kernel& kernel, ConstBytes plane, std::size_t chunk_size, Effort effort,
                      Plan& plan) {
  const std::size_t plane_size = plane.size();
  ConstBytes unplanned = plane;
  const ConstBytes first = take_up_to(plane, chunk_size);
  Histogram counts = kernel.count(first);
  std::size_t size = first.size();
  std::int64_t bits = plane.empty() ? 0 : estimated_cost(counts, size);
  while (!plane.empty()) {
    const ConstBytes chunk = take_up_to(plane, chunk_size);
    const Histogram chunk_counts = kernel.count(chunk);
    const std::int64_t chunk_bits = estimated_cost(chunk_counts, chunk.size());
    Histogram joined = counts;
    add_counts(joined, chunk_counts);
    const std::int64_t joined_bits = estimated_cost(joined, size + chunk.size());
    // A table costs time too. Between the points where a coder with fixed segments would start one
    // anyway, it has to save a share of its chunk as well.
    const bool is_free = effort == Effort::best ||
                         (plane_size - plane.size() - chunk.size()) % kFixedCoderSegmentSize == 0;
    if (joined_bits <= bits + chunk_bits + (is_free ? 0 : chunk_bits / 64)) {
      counts = joined;
      size += chunk.size();
      bits = joined_bits;
    } else {
      add_to(plan, take_front(unplanned, size), counts, effort);
      counts = chunk_counts;
      size = chunk.size();
      bits = chunk_bits;
    }
  }
  add_to(plan, take_front(unplanned, size), counts, effort);
}

void SegmentSearch::segment(const Kernel& kernel, ConstBytes plane, Plan& plan) {
  pieces_.clear();
  histograms_.clear();
  for (ConstBytes rest = plane; !rest.empty();) {
    const ConstBytes chunk = take_up_to(rest, kSearchChunkSize);
    pieces_.push_back({chunk.size(), histograms_.size()});
    histograms_.push_back(kernel.count(chunk));
  }
  // Entropy is quick, but sees gains that whole-bit codes cannot take. Real codes settle the rest.
  join_pieces(estimated_cost);
  join_pieces(exact_cost);
  for (const Piece& piece : pieces_) {
    add_to(plan, take_front(plane, piece.size), histograms_[piece.histogram], Effort::best);
  }
}

void SegmentSearch::join_pieces(Cost cost) {
  if (pieces_.size() < 2) return;
  for (Piece& piece : pieces_) piece.bits = cost(histograms_[piece.histogram], piece.size);
  for (std::size_t i = 0; i < pieces_.size(); ++i) update_gain(i, cost);
  while (true) {
    const auto left = std::ranges::max_element(pieces_, {}, &Piece::joining_gain);
    if (left->joining_gain < 0) return;
    const auto index = static_cast<std::size_t>(left - pieces_.begin());
    const auto right = left + 1;
    add_counts(histograms_[left->histogram], histograms_[right->histogram]);
    left->size += right->size;
    left->bits += right->bits - left->joining_gain;
    pieces_.erase(right);
    update_gain(index, cost);
    if (index > 0) update_gain(index - 1, cost);
  }
}

void SegmentSearch::update_gain(std::size_t index, Cost cost) {
  Piece& left = pieces_[index];
  left.joining_gain = -1;
  if (index + 1 == pieces_.size()) return;
  const Piece& right = pieces_[index + 1];
  Histogram joined = histograms_[left.histogram];
  add_counts(joined, histograms_[right.histogram]);
  left.joining_gain = left.bits + right.bits - cost(joined, left.size + right.size);
}

}  // namespace huff::core
