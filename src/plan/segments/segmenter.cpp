#include "plan/segments/segmenter.hpp"

#include <algorithm>
#include <utility>

#include "plan/segments/noise_check.hpp"

namespace huff::core {
namespace {

/// Where huff0 and its like start a new code. Cuts there are free, so that huff is never larger.
constexpr std::size_t kFixedCoderSegmentSize = 128 * kKiB;
/// A table costs time too. Elsewhere it has to save this part of its chunk's bits as well.
constexpr std::uint64_t kWorthATable = 64;

/// Where sifting has gained nothing, as on the exponents of weights, it is tried again only when
/// the common byte has half of a chunk, or after this many bytes.
constexpr std::size_t kSecondChanceSize = 256 * kKiB;

std::size_t most_chunks(std::size_t sequence_size) {
  // Each plane can end in a short one. A column has two lists of numbers, each with its fixes.
  return sequence_size / Segmenter::kMinChunkSize +
         std::min(sequence_size, kMaxRecordSize * (kMaxColumns + 8));
}

std::size_t most_mask_bytes(std::size_t sequence_size) {
  return sequence_size / 8 + most_chunks(sequence_size);
}

CountSummary summary_without(const Kernel& kernel, Histogram& counts, std::uint8_t symbol) {
  const std::uint32_t count = std::exchange(counts[symbol], 0);
  const CountSummary summary = kernel.survey.summarize(counts);
  counts[symbol] = count;
  return summary;
}

/// About what the mask of a mask takes, as if its bits were independent.
std::uint64_t second_mask_bits(std::uint32_t zeros, std::uint32_t others) {
  const std::uint64_t entropy = mask_entropy_bits(zeros, others);
  const std::uint64_t size = mask_size(zeros + others);
  const auto symbols = static_cast<unsigned>(std::min<std::uint64_t>(entropy / 128, kAlphabetSize));
  return std::min(8 * size, std::max(entropy, size + entropy / 2) + estimated_table_bits(symbols));
}

}  // namespace

void segment_evenly(const Kernel& kernel, ConstBytes plane, std::size_t segment_size, Plan& plan) {
  while (!plane.empty()) {
    const ConstBytes segment = take_up_to(plane, segment_size);
    const NoiseCheck check =
        segment.size() >= kMinNoiseCheckSize ? check_for_noise(segment) : NoiseCheck{};
    if (check.is_noise) {
      plan.add_stored(segment);
      continue;
    }
    if (check.common && std::memcmp(segment.data(), &segment[1], segment.size() - 1) == 0) {
      plan.add_run(segment);
      continue;
    }
    const Histogram counts = kernel.count(segment);
    const CountSummary summary = kernel.survey.summarize(counts);
    if (is_broken_run(summary.total - summary.largest, summary.total)) {
      plan.add_broken_run(segment, summary.commonest);
    } else {
      plan.add(segment, counts, summary);
    }
  }
}

std::size_t Segmenter::scratch_size(std::size_t sequence_size) {
  const std::size_t chunks = most_chunks(sequence_size);
  return Sieve::room_for(sequence_size, chunks) +
         Sieve::room_for(most_mask_bytes(sequence_size), chunks);
}

Segmenter::Segmenter(const Kernel& kernel, Effort effort, std::size_t sequence_size, Bytes scratch,
                     Plan& plan)
    : kernel_(kernel),
      effort_(effort),
      plan_(plan),
      sieve_(kernel, sequence_size, scratch),
      mask_sieve_(kernel, most_mask_bytes(sequence_size),
                  scratch.subspan(Sieve::room_for(sequence_size, most_chunks(sequence_size)))) {}

void Segmenter::add(ConstBytes chunk, std::size_t offset) {
  // Within a plane, a chunk is likely to be like the one before. Otherwise a few bytes tell.
  std::optional<std::uint8_t> likely_common;
  if (offset > 0 && !open_->bytes.empty() && open_->bits < plan_.stored_bits(open_->bytes.size())) {
    if (open_->way != Piece::Way::whole) likely_common = open_->summary.commonest;
  } else if (effort_ != Effort::best && chunk.size() >= kMinNoiseCheckSize) {
    const NoiseCheck check = check_for_noise(chunk);
    if (check.is_noise) {
      close();
      return plan_.add_stored(chunk);
    }
    likely_common = check.common;
  }
  if (offset % kSecondChanceSize == 0) has_sifted_in_vain_ = false;
  next_->bytes = chunk;
  count(*next_, likely_common);
  if (next_->sifted && effort_ != Effort::best)
    has_sifted_in_vain_ = next_->way == Piece::Way::whole;

  const bool must_save_time = effort_ != Effort::best && offset % kFixedCoderSegmentSize != 0;
  if (!open_->bytes.empty() && join(must_save_time)) return;
  close();
  std::swap(open_, next_);
}

/// Counts and appraises a chunk. If it can be sifted first, only its values need counting.
void Segmenter::count(Piece& piece, std::optional<std::uint8_t> likely_common) {
  piece.sifted.reset();
  if (likely_common) {
    sift(piece, *likely_common);
    count_sifted(piece, *piece.sifted);
  } else {
    piece.counts = kernel_.count(piece.bytes);
  }
  appraise(piece);

  const CountSummary summary = piece.summary;
  if (!is_worth_sifting(summary.largest, summary.total) || likely_common == summary.commonest) {
    return;
  }
  if (has_sifted_in_vain_ && 2 * summary.largest < summary.total) return;
  if (piece.sifted) sieve_.undo(*piece.sifted);
  sift(piece, summary.commonest);
  // They differ only if the input has changed since it was counted.
  if (piece.sifted->values.size() != summary.total - summary.largest) {
    count_sifted(piece, *piece.sifted);
  }
  appraise(piece);
}

void Segmenter::count_sifted(Piece& piece, const Sifted& sifted) const {
  piece.counts = kernel_.count(sifted.values);
  piece.counts[sifted.common] = static_cast<std::uint32_t>(sifted.size - sifted.values.size());
}

void Segmenter::sift(Piece& piece, std::uint8_t common) {
  const Sifted& sifted = piece.sifted.emplace(sieve_.sift(piece.bytes, common));
  piece.has_exact_mask_counts = true;
  if (sifted.values.size() > sifted.mask.size() / 2) {
    piece.mask_counts = kernel_.count(sifted.mask);
    return;
  }
  // Most of this mask is zeros, which are quicker to sift out than to count.
  const Sifted second = mask_sieve_.sift(sifted.mask, 0);
  piece.mask_counts = kernel_.count(second.values);
  piece.mask_counts[0] = static_cast<std::uint32_t>(sifted.mask.size() - second.values.size());
  mask_sieve_.undo(second);
}

/// The bits of one segment that is not sparse.
std::uint64_t Segmenter::layer_bits(const CountSummary& summary) const {
  if (summary.symbols < 2) return kSegmentBits;
  const std::uint64_t coded = estimated_code_bits(summary) + estimated_table_bits(summary.symbols);
  return kSegmentBits + std::min(coded + plan_.table_price(), plan_.stored_bits(summary.total));
}

/// Finds the cheapest way to code the piece.
void Segmenter::appraise(Piece& piece) const {
  CountSummary values;
  if (piece.sifted) {
    const std::uint8_t common = piece.sifted->common;
    if (piece.counts[common] < piece.bytes.size()) {
      values = summary_without(kernel_, piece.counts, common);
    }
    piece.summary = with_symbol(values, common, piece.counts[common]);
  } else {
    piece.summary = kernel_.survey.summarize(piece.counts);
  }
  piece.way = Piece::Way::whole;
  piece.bits = layer_bits(piece.summary);
  const auto offer = [&piece](Piece::Way way, std::uint64_t bits) {
    if (bits > piece.bits) return;
    piece.way = way;
    piece.bits = bits;
  };
  const std::size_t outliers = piece.summary.total - piece.summary.largest;
  if (is_broken_run(outliers, piece.bytes.size())) {
    offer(Piece::Way::broken_run, broken_run_bits(outliers));
  }
  if (values.total == 0) return;

  const std::uint32_t zeros = piece.mask_counts[0];
  const CountSummary others = summary_without(kernel_, piece.mask_counts, 0);
  const std::uint64_t whole_mask = layer_bits(with_symbol(others, 0, zeros));
  const std::uint64_t sparse_mask = 2 * kSegmentBits + second_mask_bits(zeros, others.total) +
                                    plan_.table_price() + layer_bits(others);
  piece.has_sparse_mask = is_worth_sifting(zeros, zeros + others.total) && sparse_mask < whole_mask;
  offer(Piece::Way::sparse,
        kSegmentBits + layer_bits(values) + (piece.has_sparse_mask ? sparse_mask : whole_mask));
}

/// Joins the next piece to the open one, if that is cheaper.
bool Segmenter::join(bool must_save_time) {
  Piece& joined = *joined_;
  joined.bytes = {open_->bytes.data(), open_->bytes.size() + next_->bytes.size()};
  joined.counts = sum_of(open_->counts, next_->counts);
  joined.sifted.reset();
  if (open_->sifted && next_->sifted && open_->sifted->common == next_->sifted->common) {
    joined.sifted = open_->sifted;
    joined.mask_counts = sum_of(open_->mask_counts, next_->mask_counts);
  }
  appraise(joined);
  if (joined.bits > open_->bits + next_->bits + (must_save_time ? next_->bits / kWorthATable : 0)) {
    return false;
  }
  if (joined.sifted) {
    const bool is_aligned = sieve_.join(*joined.sifted, *next_->sifted);
    joined.has_exact_mask_counts = is_aligned && open_->has_exact_mask_counts;
  }
  std::swap(open_, joined_);
  return true;
}

void Segmenter::close() {
  Piece& piece = *open_;
  if (piece.bytes.empty()) return;
  if (piece.way == Piece::Way::broken_run && piece.summary.symbols > 1) {
    plan_.add_broken_run(piece.bytes, piece.summary.commonest);
  } else if (piece.way == Piece::Way::sparse) {
    add_sparse(piece);
  } else {
    plan_.add(piece.bytes, piece.counts, piece.summary);
  }
  piece.bytes = {};
}

void Segmenter::add_sparse(Piece& piece) {
  const Sifted& sifted = *piece.sifted;
  plan_.add_sparse(sifted);
  ConstBytes mask_rest = sifted.mask;
  if (piece.has_sparse_mask) {
    const Sifted second = mask_sieve_.sift(sifted.mask, 0);
    plan_.add_sparse(second);
    plan_.add(second.mask, kernel_.count(second.mask));
    mask_rest = second.values;
    piece.mask_counts[0] = 0;
  }
  plan_.add(mask_rest, piece.has_exact_mask_counts ? piece.mask_counts : kernel_.count(mask_rest));
  piece.counts[sifted.common] = 0;
  plan_.add(sifted.values, piece.counts);
}

bool Segmenter::is_nearly_constant() const {
  return !open_->bytes.empty() && open_->bits < open_->bytes.size() / 2;
}

}  // namespace huff::core
