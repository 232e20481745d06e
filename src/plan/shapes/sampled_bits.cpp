#include "plan/shapes/sampled_bits.hpp"

#include <algorithm>

#include "plan/estimate.hpp"

namespace huff::core {
namespace {

/// Segments follow data that changes, so a long plane is also estimated in regions with a code
/// each. A region has this many bytes at least, and enough of the sample to say something.
constexpr std::size_t kLeastRegionSize = 64 * kKiB;
constexpr std::size_t kLeastRegionRuns = 64;

/// In noise, one pair of bytes in 256 is equal. In n bytes their number varies by n / 22, and a
/// code that saved even 2% would add several times that. So a part of the sample can tell, and for
/// most other planes a few runs can.
bool is_plainly_noise(ConstBytes runs) {
  constexpr std::size_t kLeastRuns = 32;
  const std::size_t run_count = runs.size() / kRunSize;
  if (run_count < 2 * kLeastRuns) return false;
  const std::size_t step = std::min<std::size_t>(run_count / kLeastRuns, 6);
  std::array<std::uint16_t, kAlphabetSize> counts{};
  std::size_t pairs = 0;
  std::size_t seen = 0;
  for (std::size_t run = 0; run < run_count; run += step) {
    const std::uint8_t* middle = &runs[run * kRunSize + kRunBegin];
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kRunMiddleSize; ++i) pairs += counts[middle[i]]++;
    seen += kRunMiddleSize;
    if (pairs > seen * seen / 512 + seen / 9 + 2) return false;
  }
  return true;
}

MaskTally tally_mask(const Kernel& kernel, ConstBytes runs, std::uint8_t common) {
  constexpr std::size_t kAtOnce = 2 * kKiB;
  std::array<std::uint8_t, kAtOnce / 8 + kSparseSlack> mask;
  std::array<std::uint8_t, kSparseSlack + kAtOnce> values;
  MaskTally tally;
  while (!runs.empty()) {
    const ConstBytes part = take_up_to(runs, kAtOnce);
    kernel.sparse.split(part, common, mask.data(), values.data() + values.size());
    tally.add(ConstBytes(mask).first(part.size() / 8));
  }
  return tally;
}

/// A sparse segment's values cannot be sparse in turn, so one that dominates them takes a whole
/// bit.
std::uint64_t bits_lost_on_values(const CountSummary& summary, std::size_t size) {
  const std::uint32_t values = summary.total - summary.largest;
  if (2 * summary.second < values || summary.second == values) return 0;
  return (values - std::min<std::uint64_t>(
                       values, mask_entropy_bits(summary.second, values - summary.second))) *
         size / summary.total;
}

/// Scaled by kLogFractionBits, and raised by 0.72 bits for each kind seen, as in estimate.cpp.
std::uint64_t scaled_entropy(std::span<const std::uint32_t> counts) {
  std::uint32_t total = 0;
  std::uint64_t logs = 0;
  std::uint64_t kinds = 0;
  for (const std::uint32_t count : counts) {
    if (count == 0) continue;
    total += count;
    logs += weighted_log(count);
    ++kinds;
  }
  if (kinds < 2) return 0;
  return weighted_log(total) + ((kinds - 1) * 23 << kLogFractionBits) / 32 - logs;
}

}  // namespace

void count_middles(ConstBytes runs, Histogram& counts) {
  std::memset(counts.data(), 0, sizeof counts);
  // Equal bytes are counted at once, since a byte that repeats has to wait for its counter.
  for (std::size_t run = 0; run < runs.size(); run += kRunSize) {
    const std::uint8_t* middle = &runs[run + kRunBegin];
    static_assert(kRunMiddleSize == 12);
    if (load<std::uint64_t>(middle) == load<std::uint64_t>(middle + 1) &&
        load<std::uint32_t>(middle + 7) == load<std::uint32_t>(middle + 8)) {
      counts[*middle] += kRunMiddleSize;
      continue;
    }
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kRunMiddleSize; ++i) ++counts[middle[i]];
  }
}

std::uint64_t sampled_bits(const Kernel& kernel, ConstBytes runs, std::size_t size, Drift drift) {
  if (is_plainly_noise(runs)) return 8 * size;
  const std::size_t run_count = runs.size() / kRunSize;
  const std::size_t regions = std::min(size / kLeastRegionSize, run_count / kLeastRegionRuns);
  Histogram counts;
  std::uint64_t by_region = kUnusableBits;
  if (regions < 2 || drift == Drift::unlikely) {
    count_middles(runs, counts);
  } else {
    counts.fill(0);
    by_region = 0;
    ConstBytes rest = runs;
    for (std::size_t left = regions; left > 0; --left) {
      Histogram own;
      count_middles(take_front(rest, rest.size() / kRunSize / left * kRunSize), own);
      by_region += extrapolated_bits(kernel.survey.summarize(own), size / regions);
      add_counts(counts, own);
    }
  }
  const CountSummary summary = kernel.survey.summarize(counts);
  const std::uint64_t whole = extrapolated_bits(summary, size);
  if (summary.symbols == 1 || !is_worth_sifting(summary.largest, summary.total)) {
    return std::min(whole, by_region);
  }
  const MaskTally tally = tally_mask(kernel, runs, summary.commonest);
  const std::uint64_t lost =
      MaskTally::table_bits(tally.bits(size)) + bits_lost_on_values(summary, size);
  const std::uint64_t sparse =
      whole - std::min(whole, tally.independent_bits(size)) + tally.bits(size);
  // One code for all the bytes takes at least a bit for each.
  return std::min(std::min(sparse, by_region) + lost,
                  std::max<std::uint64_t>(std::min(whole, by_region), size));
}

void MaskTally::add(ConstBytes masks) {
  for (std::size_t at = 0; at < masks.size(); at += 2) {
    const unsigned mask = load<std::uint16_t>(&masks[at]);
    for (unsigned first = kRunBegin; first < kRunEnd; first += 4) ++counts_[mask >> first & 31];
    total_ += kRunMiddleSize;
  }
}

// A byte is four bits that start afresh, and four that follow on from them.
std::uint64_t MaskTally::bits(std::size_t size) const {
  std::array<std::array<std::uint32_t, 16>, 2> after;
  std::array<std::uint32_t, 16> afresh;
  for (std::size_t i = 0; i < afresh.size(); ++i) {
    after[0][i] = counts_[2 * i];
    after[1][i] = counts_[2 * i + 1];
    afresh[i] = after[0][i] + after[1][i];
  }
  const std::uint64_t twice =
      scaled_entropy(afresh) + scaled_entropy(after[0]) + scaled_entropy(after[1]);
  return twice * size / total_ >> (kLogFractionBits + 1);
}

std::uint64_t MaskTally::table_bits(std::uint64_t bits) {
  const auto symbols = static_cast<unsigned>(std::min<std::uint64_t>(bits / 64, kAlphabetSize));
  return 2 * kSegmentBits + estimated_table_bits(symbols);
}

std::uint64_t MaskTally::independent_bits(std::size_t size) const {
  std::array<std::uint32_t, 2> bits{total_, 0};
  for (unsigned i = 0; i < counts_.size(); ++i) {
    constexpr std::uint64_t kOnesByNibble = 0x4332322132212110;
    const auto ones = static_cast<std::uint32_t>(kOnesByNibble >> i / 2 * 4 & 15) * counts_[i];
    bits = {bits[0] - ones, bits[1] + ones};
  }
  return scaled_entropy(bits) * size / total_ >> kLogFractionBits;
}

}  // namespace huff::core
